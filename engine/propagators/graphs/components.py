"""Strongly connected components of a graph that is rebuilt on every call (Tarjan's algorithm)."""

from fzn_engine.arrays import longs
from fzn_engine.core.constants import NONE
from fzn_engine.stack import Stack


class Components:
    """Call `start_node` for each node in turn, pushing its successors on `edges`; then `find`.

    Components are numbered so that an edge never leads to a higher number.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.first_edge = longs(size + 1)
        self.edges = Stack()
        self.component = longs(size)
        self.count = 0
        self.by_component = Stack()  # the nodes, in the order of their components

        self.visit_order = longs(size)
        self.lowest_reached = longs(size)
        self.next_edge = longs(size)
        self.visited = 0
        self.path = Stack()
        self.unassigned = Stack()

    def start_node(self, node: int) -> None:
        if node == 0:
            self.edges.size = 0
        self.first_edge[node] = self.edges.size

    def find(self) -> None:
        self.first_edge[self.size] = self.edges.size
        self.count = self.visited = self.by_component.size = 0
        for node in range(self.size):
            self.visit_order[node] = self.component[node] = NONE
        for root in range(self.size):
            if self.visit_order[root] == NONE:
                self._enter(root)
                while self.path.size:
                    self._advance(self.path.at[self.path.size - 1])

    def _enter(self, node: int) -> None:
        self.visit_order[node] = self.lowest_reached[node] = self.visited
        self.visited += 1
        self.next_edge[node] = self.first_edge[node]
        self.path.push(node)
        self.unassigned.push(node)

    def _advance(self, node: int) -> None:
        """Descend along the node's next new edge, or else leave it."""
        for edge in range(self.next_edge[node], self.first_edge[node + 1]):
            other = self.edges.at[edge]
            if self.visit_order[other] == NONE:
                self.next_edge[node] = edge  # to be looked at again on return
                self._enter(other)
                return
            if self.component[other] == NONE:
                lowest = min(self.lowest_reached[node], self.lowest_reached[other])
                self.lowest_reached[node] = lowest
        self.path.size -= 1
        if self.lowest_reached[node] == self.visit_order[node]:
            member: int = NONE
            while member != node:
                member = self.unassigned.pop()
                self.component[member] = self.count
                self.by_component.push(member)
            self.count += 1
