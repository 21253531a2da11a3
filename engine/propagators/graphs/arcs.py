"""A directed graph, with a literal for each arc that says whether it is chosen."""

from itertools import accumulate

from fzn_engine.arrays import Literal, Longs, longs_of
from fzn_engine.propagators.errors import MalformedConstraint


def from_zero(ends: list[int], node_count: int) -> list[int]:
    """The model numbers the nodes from 1."""
    for node in ends:
        if not 1 <= node <= node_count:
            raise MalformedConstraint(f"an edge ends at node {node}; expected 1..{node_count}")
    return [node - 1 for node in ends]


def _firsts(ends: list[int], node_count: int) -> Longs:
    counts = [0] * node_count
    for node in ends:
        counts[node] += 1
    return longs_of([0, *accumulate(counts)])


def _sorted_by(ends: list[int]) -> Longs:
    return longs_of(sorted(range(len(ends)), key=ends.__getitem__))


class Arcs:
    """Those that leave a node are `leaving[first_leaving[node]:first_leaving[node + 1]]`."""

    def __init__(
        self, node_count: int, tails: list[int], heads: list[int], literals: list[Literal]
    ) -> None:
        self.node_count = node_count
        self.count = len(literals)
        self.tail = longs_of(tails)
        self.head = longs_of(heads)
        self.literal = longs_of(literals)
        self.first_leaving: Longs = _firsts(tails, node_count)
        self.leaving: Longs = _sorted_by(tails)
        self.first_entering: Longs = _firsts(heads, node_count)
        self.entering: Longs = _sorted_by(heads)
