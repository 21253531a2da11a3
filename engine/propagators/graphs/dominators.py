"""Which nodes a source reaches, and which lie on every path from it to another."""

from fzn_engine.arrays import flags, longs
from fzn_engine.core.constants import NONE
from fzn_engine.propagators.graphs.arcs import Arcs
from fzn_engine.stack import Stack


class Dominators:
    """By the iteration of Cooper, Harvey and Kennedy, over the arcs that `is_open` marks."""

    def __init__(self, arcs: Arcs) -> None:
        self.arcs = arcs
        self.is_open = flags(arcs.count)
        self.order = Stack()  # the reached nodes, each before those that dominate it
        self.rank = longs(arcs.node_count)  # the place in that order, or NONE
        self.parent = longs(arcs.node_count)  # the nearest dominator
        # A node dominates those whose place is among the `span` from its own on.
        self.place = longs(arcs.node_count)
        self.span = longs(arcs.node_count)
        self.cursor = longs(arcs.node_count)
        self.path = Stack()

    def find(self, source: int) -> int:
        """Return how many times the arcs were gone through."""
        self._search_from(source)
        self.parent[source] = source
        passes: int = 2
        while self._improve_parents():
            passes += 1
        self._number_tree(source)
        return passes

    def is_reached(self, node: int) -> bool:
        return self.rank[node] != NONE

    def dominates(self, node: int, other: int) -> bool:
        return 0 <= self.place[other] - self.place[node] < self.span[node]

    def _search_from(self, source: int) -> None:
        arcs = self.arcs
        for node in range(arcs.node_count):
            self.rank[node] = self.parent[node] = self.cursor[node] = NONE
        self.order.size = 0
        self._enter(source)
        while self.path.size:
            node = self.path.at[self.path.size - 1]
            if self.cursor[node] == arcs.leaving.start[node + 1]:
                self.rank[node] = self.order.size
                self.order.push(self.path.pop())
                continue
            arc = arcs.leaving.item[self.cursor[node]]
            self.cursor[node] += 1
            if self.is_open[arc] and self.cursor[arcs.head[arc]] == NONE:
                self._enter(arcs.head[arc])

    def _enter(self, node: int) -> None:
        self.cursor[node] = self.arcs.leaving.start[node]
        self.path.push(node)

    def _improve_parents(self) -> bool:
        arcs = self.arcs
        has_changed = False
        for k in range(self.order.size - 2, -1, -1):
            node = self.order.at[k]
            parent: int = NONE
            for i in range(arcs.entering.start[node], arcs.entering.start[node + 1]):
                tail = arcs.tail[arcs.entering.item[i]]
                if self.is_open[arcs.entering.item[i]] and self.parent[tail] != NONE:
                    parent = tail if parent == NONE else self._common_dominator(parent, tail)
            has_changed = has_changed or parent != self.parent[node]
            self.parent[node] = parent
        return has_changed

    def _common_dominator(self, first: int, second: int) -> int:
        while first != second:
            if self.rank[first] < self.rank[second]:
                first = self.parent[first]
            else:
                second = self.parent[second]
        return first

    def _number_tree(self, source: int) -> None:
        for k in range(self.order.size):
            self.span[self.order.at[k]] = 1
        for k in range(self.order.size - 1):
            self.span[self.parent[self.order.at[k]]] += self.span[self.order.at[k]]
        self.place[source] = 0
        self.cursor[source] = 1  # from here on, the place of a node's next child
        for k in range(self.order.size - 2, -1, -1):
            node = self.order.at[k]
            self.place[node] = self.cursor[self.parent[node]]
            self.cursor[self.parent[node]] += self.span[node]
            self.cursor[node] = self.place[node] + 1
