"""Graphs and tasks in terms of columns, as the cuts that know them are given them."""

from typing import NamedTuple

from fzn_engine.arrays import Exact


class MarkedGraph(NamedTuple):
    """The arcs and nodes are marks (see writer.py)."""

    source: int
    tails: list[int]
    heads: list[int]
    arcs: list[int]
    nodes: list[int]


class Job(NamedTuple):
    """It starts at `offset + sum(weight * column)`."""

    start: dict[int, Exact]
    offset: Exact
    release: Exact
    length: Exact
    energy: Exact
