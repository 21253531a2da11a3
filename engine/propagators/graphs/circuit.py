"""Successors form one cycle. In a subcircuit, a node that is its own successor is left out.

A circuit is a subcircuit without such loops. All-different makes the successors a permutation, one
propagator keeps a path from closing early, and another keeps the graph strongly connected.
"""

from itertools import accumulate

from fzn_engine.arrays import Literal, View, flags, longs, longs_of
from fzn_engine.core.constants import LINEAR, NONE, SLOW, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.counting.all_different import post_permutation
from fzn_engine.sparse_set import SparseSet

MENDING_PASSES = 2  # before a full search
MOST_ARCS = 2_000_000  # `Reach` needs a Boolean for each, and the constraint is complete without it


class Tour(Propagator):
    """What both propagators share: which nodes are left out, and a set of marked nodes."""

    def __init__(self, engine: Engine, xs: list[View], first: int) -> None:
        Propagator.__init__(self, engine.because)
        self.size = len(xs)
        self.loops = longs_of([engine.store.equals(xs[i], first + i) for i in range(len(xs))])
        self.marked = SparseSet(len(xs))
        self.cost = 2 * len(xs)
        self.explanation_cost = len(xs)

    def needed_outside(self) -> int:
        """An unmarked node that must be on the cycle, or NONE."""
        for node in range(self.size):
            if not self.marked.has(node) and self.store.is_false(self.loops[node]):
                return node
        return NONE

    def leave_out_unmarked(self) -> bool:
        """For the premises just written."""
        tag = self.because.record()
        needed = self.needed_outside()
        if needed != NONE:
            return self.store.make_true(self.loops[needed], self.id, tag)
        for node in range(self.size):
            loop = self.loops[node]
            if not self.marked.has(node) and not self.store.make_true(loop, self.id, tag):
                return False
        return True

    def is_rest_left_out(self) -> bool:
        for node in range(self.size):
            if not self.marked.has(node) and not self.store.is_true(self.loops[node]):
                return False
        return True


class Paths(Tour):
    """A path of fixed arcs may not close while some other node is needed. Linear."""

    def __init__(self, engine: Engine, xs: list[View], first: int) -> None:
        Tour.__init__(self, engine, xs, first)
        self.xs = longs_of(xs)
        self.first = first
        self.priority = LINEAR
        self.is_entered = flags(len(xs))
        self.is_walked = flags(len(xs))

    def _successor(self, node: int) -> int:
        """NONE unless it is fixed to another node."""
        x = self.xs[node]
        following = self.store.bounds[x] - self.first
        return following if self.store.is_fixed(x) and following != node else NONE

    def propagate(self) -> bool:
        for node in range(self.size):
            self.is_entered[node] = self.is_walked[node] = False
        for node in range(self.size):
            if self._successor(node) != NONE:
                self.is_entered[self._successor(node)] = True
        # Open paths first, from their heads. Whatever is left after that lies on a cycle.
        for entered in range(2):
            for node in range(self.size):
                is_head = self.is_entered[node] == entered and not self.is_walked[node]
                if is_head and self._successor(node) != NONE and not self._walk(node):
                    return False
        return True

    def _walk(self, head: int) -> bool:
        self.marked.clear()
        node = head
        while node != NONE and not self.marked.has(node):
            self.marked.add(node)
            self.is_walked[node] = True
            node = self._successor(node)
        if node == head:
            if self.is_rest_left_out():
                return True
            self._explain_arcs(self.marked.size)
            return self.leave_out_unmarked()
        tail = self.marked.at[self.marked.size - 1]
        if node != NONE or not self.store.contains(self.xs[tail], self.first + head):
            return True
        needed = self.needed_outside()
        if needed == NONE:
            return True
        self._explain_arcs(self.marked.size - 1)
        self.because.false(self.loops[needed])
        return self.exclude(self.xs[tail], self.first + head)

    def _explain_arcs(self, count: int) -> None:
        for k in range(count):
            x = self.xs[self.marked.at[k]]
            self.because.equal(x, self.store.min(x))


class Reach(Tour):
    """A node is left out unless a needed node reaches it. Linear in the arcs.

    `arcs[i]` lists a node's neighbours, each with its arc's literal. One propagator has the arcs
    as they are, and its mirror has them reversed. Most calls only confirm the last call's tree.
    """

    def __init__(
        self, engine: Engine, xs: list[View], first: int, arcs: list[list[tuple[int, Literal]]]
    ) -> None:
        Tour.__init__(self, engine, xs, first)
        self.priority = SLOW
        self.arc_start = longs_of([0, *accumulate(map(len, arcs))])
        self.targets = longs(self.arc_start[len(arcs)])
        self.literals = longs(self.arc_start[len(arcs)])
        for node in range(len(arcs)):
            engine.spend(5 * len(arcs[node]))
            for k in range(len(arcs[node])):
                arc = self.arc_start[node] + k
                self.targets[arc], self.literals[arc] = arcs[node][k]
        self.mirror: Reach = self
        # The order in which the nodes were last reached, and for each the mirror's arc that did it.
        self.order = longs_of(range(len(xs)))
        self.way_in = longs(len(xs), NONE)

    def _leads_in(self, arc: int) -> bool:
        mirror = self.mirror
        if not self.marked.has(mirror.targets[arc]):
            return False
        return not self.store.is_false(mirror.literals[arc])

    def _is_reached(self, node: int) -> bool:
        if self.way_in[node] != NONE and self._leads_in(self.way_in[node]):
            return True
        for arc in range(self.mirror.arc_start[node], self.mirror.arc_start[node + 1]):
            self.store.work += 1
            if self._leads_in(arc):
                self.way_in[node] = arc
                return True
        return False

    def _mend_tree(self) -> bool:
        """Mark nodes by their old ways in, or new ones. Return whether none is left over."""
        for _ in range(MENDING_PASSES):
            is_whole = True
            for k in range(self.size):
                node = self.order[k]
                if self.marked.has(node) or self.store.is_true(self.loops[node]):
                    continue
                self.store.spend(0)
                if self._is_reached(node):
                    self.marked.add(node)
                else:
                    is_whole = False
            if is_whole:
                return True
        return False

    def _spread_marks(self) -> None:
        done: int = 0
        while done < self.marked.size < self.size:
            node = self.marked.at[done]
            done += 1
            self.store.spend((self.arc_start[node + 1] - self.arc_start[node]) >> 1)
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                target = self.targets[arc]
                if not self.marked.has(target) and not self.store.is_false(self.literals[arc]):
                    self.marked.add(target)

    def _keep_order(self) -> None:
        count = self.marked.size
        for k in range(count):
            self.order[k] = self.marked.at[k]
        for node in range(self.size):
            if not self.marked.has(node):
                self.order[count] = node
                count += 1

    def propagate(self) -> bool:
        self.marked.clear()
        root = self.needed_outside()
        if root == NONE:
            return True
        self.marked.add(root)
        if not self._mend_tree():
            self._spread_marks()
        self._keep_order()
        if self.is_rest_left_out():
            return True
        self.because.false(self.loops[root])
        for k in range(self.marked.size):
            node = self.marked.at[k]
            self.store.spend(self.arc_start[node + 1] - self.arc_start[node])
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if not self.marked.has(self.targets[arc]):
                    self.because.false(self.literals[arc])
        return self.leave_out_unmarked()


def post_circuit(engine: Engine, xs: list[View], first: int) -> None:
    for i in range(len(xs)):
        engine.forbid(xs[i], first + i, first + i)
    post_subcircuit(engine, xs, first)


def post_subcircuit(engine: Engine, xs: list[View], first: int) -> None:
    """The nodes are numbered from `first`."""
    store = engine.store
    post_permutation(engine, xs, first)
    if engine.inconsistent or len(xs) < 2:
        return
    paths = Paths(engine, xs, first)
    engine.post(paths, TRUE)
    for i in range(len(xs)):
        engine.watch_fix(xs[i], paths)
        engine.watch_literal(store.negation(paths.loops[i]), paths)
    if sum([store.size(x) for x in xs]) <= MOST_ARCS:
        _post_reach(engine, xs, first)


def _post_reach(engine: Engine, xs: list[View], first: int) -> None:
    store = engine.store
    forward: list[list[tuple[int, Literal]]] = [[] for _ in xs]
    backward: list[list[tuple[int, Literal]]] = [[] for _ in xs]
    for i in range(len(xs)):
        engine.spend(30 * store.size(xs[i]))
        for value in store.domain(xs[i]):
            forward[i].append((value - first, store.equals(xs[i], value)))
            backward[value - first].append((i, store.equals(xs[i], value)))
    pair = [Reach(engine, xs, first, arcs) for arcs in (forward, backward)]
    pair[0].mirror, pair[1].mirror = pair[1], pair[0]
    for reach in pair:
        engine.post(reach, TRUE)
        for x in xs:
            engine.watch_domain(x, reach)
