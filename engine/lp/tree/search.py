"""The tree: take the open node with the best bound, and plunge from it while that looks good."""

from heapq import heappop, heappush

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import DOUBTFUL, ENDLESS, INFEASIBLE, OPTIMAL, UNFINISHED
from fzn_engine.lp.pseudo_costs import PseudoCosts
from fzn_engine.lp.tree.bounding import Bounding
from fzn_engine.lp.tree.branching import Branching

PLUNGING = 0.4  # a plunge goes on to a node within this part of the gap
MOST_OPEN = 200_000  # from so many open nodes on, it always does
TRYING = 0.5  # the work for trying branches, as a part of that for nodes
TRUSTED = 1e-12  # a smaller fraction is noise, even under a big M


class Node:
    """A side that is pushed up to a value, below its parent. The root has no parent."""

    def __init__(self, parent: "Node | None", side: int, value: float, bound: float) -> None:
        self.parent = parent
        self.side = side
        self.value = value
        self.bound = bound  # no solution below it costs less
        # At the branching: the trail's size, how far the point was from it, and the objective.
        self.mark = 0
        self.distance = 0.0
        self.objective = 0.0

    def path(self) -> list[tuple[int, float]]:
        steps = []
        node: Node = self
        while node.parent is not None:
            steps.append((node.side, node.value))
            node = node.parent
        return steps


class Tree:
    def __init__(self, bounding: Bounding, costs: PseudoCosts) -> None:
        self.bounding = bounding
        self.propagation = bounding.propagation
        self.box = bounding.box
        self.store = bounding.store
        self.costs = costs
        self.branching = Branching(bounding, costs)
        self.current: Node | None = None  # whose bounds the box has
        self.siblings: list[Node] = []  # that the plunge has passed
        self.open: list[tuple[float, int, Node]] = []
        self.doubtful: list[Node] = []  # which the program could neither refute nor split
        self.serial = 0
        self.nodes = 0
        self.node_work = 10_000.0  # of late
        self.add(Node(None, NONE, 0.0, -ENDLESS))

    def add(self, node: Node) -> None:
        self.serial -= 1
        node.distance = 0.0  # a jump there says little of its branch
        heappush(self.open, (node.bound, self.serial, node))

    def is_open(self) -> bool:
        has_better = len(self.open) > 0 and self.open[0][0] <= self.bounding.cutoff
        return has_better or self.current is not None or len(self.siblings) > 0

    def bound(self) -> float:
        """Of all that is still to be searched."""
        nodes = [*self.siblings, *self.doubtful] + ([self.current] if self.current else [])
        return min([ENDLESS] + [node.bound for node in nodes] + [top[0] for top in self.open[:1]])

    def raise_bound(self, bound: float) -> None:
        """While the root is the only node."""
        root: Node = self.open[0][2]
        root.bound = max(root.bound, bound)
        self.open[0] = root.bound, 0, root

    def return_to_root(self) -> None:
        while self.siblings:
            self.add(self.siblings.pop())
        if self.current is not None:
            self.add(self.current)
        self.current = None
        self.propagation.undo(0)

    def search(self, work: int) -> bool:
        """True if it has stopped at a whole point. Then `leave_point` must follow."""
        bounding = self.bounding
        work_limit = self.store.work + work
        while self.store.work < work_limit and (self.current is not None or self._next()):
            assert self.current is not None
            node: Node = self.current
            started, mark = self.store.work, self.propagation.sides.size
            outcome = bounding.solve_node(work)
            self._note(node, outcome, self.store.work - started, mark)
            if outcome == OPTIMAL:
                proved = bounding.bound if bounding.is_proving else bounding.value
                node.bound = max(node.bound, proved)
                if not bounding.fractional.size:
                    bounding.polish(work)
                    return True
                self._branch(node)
            elif outcome != UNFINISHED:
                self.doubtful += [node] if outcome == DOUBTFUL else []
                self.current = None
        return False

    def _note(self, node: Node, outcome: int, work: int, mark: int) -> None:
        self.nodes += 1
        self.store.work += 150
        self.node_work += 0.02 * (work - self.node_work)
        self.branching.credit += int(TRYING * work)
        self.branching.try_work = int(2 * self.node_work)
        if node.distance and outcome == OPTIMAL:
            rise = self.bounding.value - node.objective + self.branching.inference_worth(mark)
            self.costs.note(node.side, rise, node.distance)
        elif node.distance and outcome == INFEASIBLE:
            self.costs.note_failure(node.side, self.bounding.cutoff - node.objective, node.distance)
        node.distance = 0.0

    def _branch(self, node: Node) -> None:
        branching = self.branching
        column = branching.choose()
        if branching.forced != NONE:
            self._enter(Node(node, branching.forced, branching.forced_value, node.bound))
        else:
            value = self.bounding.program.point[column]
            self._split(node, column, value, self.box.floor(value))

    def _split(self, node: Node, column: int, value: float, below: float) -> None:
        up = self._child(node, 2 * column, below + 1, below + 1 - value)
        down = self._child(node, 2 * column + 1, -below, value - below)
        goes_up = value - below > 0.3
        self.siblings.append(down if goes_up else up)
        self._enter(up if goes_up else down)

    def _child(self, parent: Node, side: int, value: float, distance: float) -> Node:
        node: Node = Node(parent, side, value, parent.bound)
        node.mark = self.propagation.sides.size
        node.distance = distance if 0.001 < distance < 0.999 else 0.0
        node.objective = self.bounding.value
        return node

    def _enter(self, node: Node) -> bool:
        self.current = node if self.propagation.tighten(node.side, node.value) else None
        return self.current is not None

    def _next(self) -> bool:
        cutoff = self.bounding.cutoff
        node: Node
        while self.siblings:
            node = self.siblings.pop()
            best: float = min(node.bound, self.open[0][0]) if self.open else node.bound
            if self.siblings:
                best = min(best, self.siblings[0].bound)
            is_near = not node.bound > best + PLUNGING * (cutoff - best)
            if node.bound <= cutoff and (is_near or len(self.open) >= MOST_OPEN):
                self.propagation.undo(node.mark)
                if self._enter(node):
                    return True
            elif node.bound <= cutoff:
                self.add(node)
                self.return_to_root()
        while self.open and self.open[0][0] <= cutoff:
            if self._jump(heappop(self.open)[2]):
                return True
        return False

    def _jump(self, node: Node) -> bool:
        self.propagation.undo(0)
        step: Node = node
        while step.parent is not None:
            if not self.propagation.tighten(step.side, step.value):
                return False
            step = step.parent
        self.current = node
        return True

    def leave_point(self, is_solution: bool) -> None:
        """If the cutoff does not prune the node now, rounding errors may be to blame."""
        assert self.current is not None
        node: Node = self.current
        self.current = None
        if node.bound > self.bounding.cutoff or not self.bounding.is_proving:
            return
        point, box = self.bounding.program.point, self.box
        best: int = NONE
        best_distance = -1.0 if is_solution else TRUSTED
        for column in range(box.count):
            if box.is_whole[column] and box.width(column) and column != self.bounding.goal:
                value = max(box.least[2 * column], min(point[column], -box.least[2 * column + 1]))
                if abs(value - box.floor(value + 0.5)) > best_distance:
                    best, best_distance = column, abs(value - box.floor(value + 0.5))
        if best == NONE or node.bound == -ENDLESS:
            self.doubtful.append(node)
        else:
            below = max(
                box.least[2 * best], min(box.floor(point[best]), -box.least[2 * best + 1] - 1)
            )
            self._split(node, best, point[best], below)
