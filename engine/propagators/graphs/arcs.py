"""A directed graph, with a literal for each arc that says whether it is chosen."""

from fzn_engine.arrays import Literal, longs_of
from fzn_engine.incidence import Incidence
from fzn_engine.propagators.errors import MalformedConstraint


def from_zero(ends: list[int], node_count: int) -> list[int]:
    """The model numbers the nodes from 1."""
    for node in ends:
        if not 1 <= node <= node_count:
            raise MalformedConstraint(f"an edge ends at node {node}; expected 1..{node_count}")
    return [node - 1 for node in ends]


def _by_node(ends: list[int], node_count: int) -> Incidence:
    arcs = Incidence(node_count)
    for node in ends:
        arcs.count(node)
    arcs.allot()
    for arc in range(len(ends)):
        arcs.place(ends[arc], arc, 0)
    return arcs


class Arcs:
    def __init__(
        self, node_count: int, tails: list[int], heads: list[int], literals: list[Literal]
    ) -> None:
        self.node_count = node_count
        self.count = len(literals)
        self.tail = longs_of(tails)
        self.head = longs_of(heads)
        self.literal = longs_of(literals)
        self.leaving: Incidence = _by_node(tails, node_count)
        self.entering: Incidence = _by_node(heads, node_count)
