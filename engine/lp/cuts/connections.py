"""Cuts for a graph whose chosen nodes are reached from a source: an arc enters each set of them."""

from fzn_engine.arrays import doubles, longs
from fzn_engine.core.constants import NONE
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.cuts.shapes import MarkedGraph
from fzn_engine.lp.program import Program
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack

TRICKLE = 1e-6
SHORTFALL = 0.02


class Connections(Separator):
    """A set is found as a least cut, where less flows to a node than its own value."""

    def __init__(self, program: Program, graph: MarkedGraph) -> None:
        Separator.__init__(self, program)
        self.graph: MarkedGraph = graph
        self.node_count = len(graph.nodes)
        self.source: int = graph.source
        # Edge `2 * arc` runs along an arc, and the next one back. Each is listed at its head.
        self.tail = longs(2 * len(graph.arcs))
        self.room = doubles(2 * len(graph.arcs))
        self.following = longs(2 * len(graph.arcs))
        self.first = longs(len(graph.nodes))
        self.used = Stack()  # the arcs with a value
        self.values = doubles(len(graph.arcs))
        self.inside = SparseSet(len(graph.nodes))  # those that can still send flow to the target
        self.onward = longs(len(graph.nodes))  # by which edge
        self.target = 0
        for arc in range(len(graph.arcs)):
            self.tail[2 * arc] = graph.tails[arc]
            self.tail[2 * arc + 1] = graph.heads[arc]

    def separate(self) -> None:
        self._read_point()
        for _ in range(self.node_count):
            if not self.may_go_on():
                return
            self.target = (self.target + 1) % self.node_count
            wanted = self.mark_value(self.graph.nodes[self.target]) - SHORTFALL
            if wanted > 0 and self.target != self.source and self._falls_short(wanted):
                self._cut()

    def _read_point(self) -> None:
        self.store.spend(5 * len(self.values))
        for node in range(self.node_count):
            self.first[node] = NONE
        self.used.size = 0
        for arc in range(len(self.values)):
            self.values[arc] = self.mark_value(self.graph.arcs[arc])
            if self.values[arc] > TRICKLE:
                self._use(arc)

    def _use(self, arc: int) -> None:
        self.used.push(arc)
        for edge in range(2 * arc, 2 * arc + 2):
            self.following[edge] = self.first[self.tail[edge ^ 1]]
            self.first[self.tail[edge ^ 1]] = edge

    def _falls_short(self, wanted: float) -> bool:
        for k in range(self.used.size):
            arc = self.used.at[k]
            self.room[2 * arc] = self.values[arc]
            self.room[2 * arc + 1] = 0.0
        while wanted > 0:
            self._gather()
            if not self.inside.has(self.source):
                return True
            wanted -= self._augment()
        return False

    def _gather(self) -> None:
        self.store.spend(2 * self.used.size)
        self.inside.clear()
        self.inside.add(self.target)
        k: int = 0
        while k < self.inside.size and not self.inside.has(self.source):
            edge = self.first[self.inside.at[k]]
            k += 1
            while edge != NONE:
                if self.room[edge] > TRICKLE and not self.inside.has(self.tail[edge]):
                    self.onward[self.tail[edge]] = edge
                    self.inside.add(self.tail[edge])
                edge = self.following[edge]

    def _augment(self) -> float:
        amount = 1.0
        node = self.source
        while node != self.target:
            amount = min(amount, self.room[self.onward[node]])
            node = self.tail[self.onward[node] ^ 1]
        node = self.source
        while node != self.target:
            self.room[self.onward[node]] -= amount
            self.room[self.onward[node] ^ 1] += amount
            node = self.tail[self.onward[node] ^ 1]
        return amount

    def _cut(self) -> None:
        marks = [(1, self.graph.nodes[self.target])]
        self.store.spend(len(self.values))
        for arc in range(len(self.values)):
            is_into = self.inside.has(self.tail[2 * arc + 1])
            if is_into and not self.inside.has(self.tail[2 * arc]):
                marks.append((-1, self.graph.arcs[arc]))
        self.offer_on_marks(marks, 0)
