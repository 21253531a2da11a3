"""Build a circuit by going on from each node to the nearest that is still allowed."""

from fzn_engine.arrays import Bytes, flags, longs
from fzn_engine.local.construction.choosing import Chooser
from fzn_engine.local.construction.constants import FARTHEST
from fzn_engine.model.constants import NONE
from fzn_engine.model.kinds import KINDS
from fzn_engine.stack import Stack

MOST_CREEPS = 3  # each costs as much as a whole tour should


class Tours:
    """An array that is indexed by the successors, such as loads or times, is a *dimension*.

    A node where a dimension is fixed starts it afresh, as a depot does. Those are scarce, so one
    is taken only when no other node is allowed.
    """

    def __init__(self, chooser: Chooser, circuit: int) -> None:
        self.chooser = chooser
        self.box = chooser.box
        self.model = chooser.model
        self.decisions = chooser.decisions
        self.xs: int = chooser.decisions.word(circuit, 0)
        self.first: int = chooser.decisions.word(circuit, 1)
        self.count: int = chooser.decisions.length(self.xs)
        self.is_depot: Bytes = flags(self.count)
        self.is_entered = flags(self.count)
        self.clock: int = NONE  # the widest dimension
        self.clock_width = 0
        # The weight of its least value at a node; or, if negative, of its greatest.
        self.haste = 0.0
        self.left_over = 0  # the nodes that the last tour could not reach
        self.path = Stack()  # pairs of a node and the trail's size before it was left
        self.refused_by = longs(self.count)  # the variable from which it was a dead end
        self._find_dimensions()

    def _find_dimensions(self) -> None:
        decisions = self.decisions
        successors = set(self.model.array(self.xs))
        element: int = KINDS["element"]
        seen: set[int] = set()
        for constraint in range(self.model.constraint_count if self.first == 1 else 0):
            if self.model.is_plain(constraint, element):
                array = decisions.word(constraint, 1)
                is_dimension = decisions.word(constraint, 0) in successors and array not in seen
                if is_dimension and decisions.length(array) == self.count:
                    seen.add(array)
                    self._read_dimension(array)

    def _read_dimension(self, array: int) -> None:
        domains = self.box.domains
        for node in range(self.count):
            x = self.decisions.item(array, node)
            self.is_depot[node] |= domains.is_fixed(x)
            if domains.high[x] - domains.low[x] > self.clock_width:
                self.clock = array
                self.clock_width = domains.high[x] - domains.low[x]

    def build(self, start: int) -> bool:
        """It starts from the first depot after a node, if there is any."""
        for node in range(self.count):
            self.is_entered[node] = False
            self.refused_by[node] = NONE
        for node in range(start + self.count, start - 1, -1):
            start = node % self.count if self.is_depot[node % self.count] else start
        self.left_over = self.count
        for head in range(start, start + self.count):
            if not self._build_from(head % self.count):
                return False
        return True

    def _build_from(self, node: int) -> bool:
        """From a dead end it goes back, and on to another node."""
        box = self.box
        retreats: int = 10 + self.count // 8
        self.path.size = 0
        while not self.is_entered[node]:
            self.is_entered[node] = True
            x = self.decisions.item(self.xs, node)
            mark = box.trail.size
            if box.is_fixed(x) or self._go_on(x, False) or self._go_on(x, True):
                self.left_over -= 1
                self.path.push(node)
                self.path.push(mark)
                node = max(0, min(self.count - 1, box.low(x) - self.first))
            elif self.path.size and retreats:
                retreats -= 1
                node = self._retreat(node)
            else:
                return False
        return True

    def _retreat(self, dead_end: int) -> int:
        """Return the last node that had a choice."""
        node: int = dead_end
        while self.path.size:
            self.box.undo(self.path.pop())
            dead_end, node = node, self.path.pop()
            self.is_entered[dead_end] = self.is_entered[node] = False
            self.left_over += 1
            self.refused_by[dead_end] = self.decisions.item(self.xs, node)
            if not self.box.is_fixed(self.refused_by[dead_end]):
                break
        return node

    def _go_on(self, x: int, is_closing: bool) -> bool:
        """To a new node that is no depot; or if it is closing, to any other."""
        propagation = self.chooser.propagation
        mark = self.box.trail.size
        before = propagation.cost()
        best: int = NONE
        least: float = FARTHEST
        self.box.work += self.count >> 3
        for node in range(self.count):
            if propagation.creeps >= MOST_CREEPS:
                break
            is_special = self.is_depot[node] != 0 or self.is_entered[node] != 0
            if is_special != is_closing or self.refused_by[node] == x:
                continue
            propagation.ceiling = before + int(min(FARTHEST, least - self._handicap(node)))
            if propagation.ceiling >= before and self._link(x, node):
                score = self.chooser.blurred(propagation.cost() - before) + self._handicap(node)
                self.box.undo(mark)
                if score < least:
                    best = node
                    least = score
        propagation.ceiling = FARTHEST
        return best != NONE and self._link(x, best)

    def _link(self, x: int, node: int) -> bool:
        return self.chooser.propagation.decide(x, node + self.first, node + self.first)

    def _handicap(self, node: int) -> float:
        if self.clock == NONE:
            return 0.0
        x = self.decisions.item(self.clock, node)
        time = self.box.low(x) if self.haste > 0 else self.box.high(x)
        return self.haste * time
