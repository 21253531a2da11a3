"""Routes as plain data. One closed walk passes all nodes, and its depots cut it into routes."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fzn_engine.arrays import Longs
from fzn_engine.model.plan import Variable
from fzn_engine.structure.routes.constants import BARRED

Table: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]


class Dimension(NamedTuple):
    """Such as time: `value[head] >= value[tail] + lags[tail, head]` on each arc that is used.

    A route leaves its depot at that one's `low`, and reaches the next by that one's `high`.
    """

    lags: Table  # or NO_LAG
    low: Table
    high: Table

    def reversed(self) -> "Dimension":
        """The same, for the walk in the other direction."""
        return Dimension(self.lags.T, -self.high, -self.low)


class Load(NamedTuple):
    """A dimension in which the order does not matter."""

    weights: Table  # by node and route
    capacities: Table  # by route


class Demands(NamedTuple):
    """In no solution does a path of nodes that have weights carry more than the capacity."""

    weights: dict[int, int]
    capacity: int


class Links(NamedTuple):
    """For each node, the variable that names the next one, or 0."""

    variables: list[Variable]
    first: int  # the value that names node 0


@dataclass
class Routing:
    """It may cover only part of a model. Its direction is that of the model's `circuit`."""

    costs: Table  # not negative, or BARRED. A node's arc to itself leaves it out.
    distances: Table  # what makes nodes near
    offset: int | None = None  # if known, no solution costs less than this plus its arcs
    # Where the objective does not tell the arcs apart, the costs are made up. Then it has its own.
    prices: Table | None = None
    routes: list[tuple[int, int]] = field(default_factory=list)  # the depots at their ends
    depots: list[int] = field(default_factory=list)  # in the order of the walk
    dimensions: list[Dimension] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    demands: list[Demands] = field(default_factory=list)
    pairs: list[tuple[int, int]] = field(default_factory=list)  # on one route, in this order
    # The variables: links forwards and perhaps backwards, or else the node at each position.
    links: list[Links] = field(default_factory=list)
    positions: Links | None = None

    @property
    def count(self) -> int:
        return len(self.costs)

    @property
    def customers(self) -> list[int]:
        return sorted({*range(self.count)} - {*self.depots})

    @property
    def dearest_arc(self) -> int:
        return int(self.costs.max(where=self.costs < BARRED, initial=0))

    @property
    def sizes(self) -> Table:
        """The larger, the harder a node is to fit in, or the more it costs to leave out."""
        if self.has_options:
            return np.asarray(self.costs.diagonal() - self.costs.min(axis=1))
        if self.loads:
            return np.asarray(self.loads[-1].weights.max(axis=1))
        return sum((one.low - one.high for one in self.dimensions), np.zeros(self.count, np.int64))

    def least_cost(self, successors: Longs) -> int | None:
        """Of a solution that has these."""
        prices = self.costs if self.prices is None else self.prices
        arcs = prices[np.arange(self.count), np.asarray(successors)]
        return None if self.offset is None else self.offset + int(arcs.sum())

    @cached_property
    def usual_prize(self) -> float:
        return max(1.0, float(np.median(self.sizes[self.costs.diagonal() < BARRED])))

    def usual_arc(self, successors: "Longs | None") -> float:
        """Of these, or of the shortest. The median, since a few may carry a vehicle's cost."""
        arcs = self.distances.min(axis=1)
        if successors is not None:
            arcs = self.distances[np.arange(self.count), np.asarray(successors)]
        return float(np.median([1, *arcs[(arcs > 0) & (arcs < BARRED)]]))

    @cached_property
    def has_options(self) -> bool:
        return bool((self.costs.diagonal() < BARRED).any())

    @property
    def is_symmetric(self) -> bool:
        return np.array_equal(self.costs, self.costs.T)

    @property
    def is_one_tour(self) -> bool:
        """Whether any order of all the nodes will do."""
        is_free = not (self.dimensions or self.loads or self.pairs or self.has_options)
        return is_free and len(self.depots) == 1

    def describe(self) -> str:
        counts = {
            "stop": self.count if self.is_one_tour else len(self.customers),
            "vehicle": len(self.routes) * (len(self.routes) > 1),
            "load": len(self.loads),
            "dimension": len(self.dimensions),
            "pickup": len(self.pairs),
        }
        words = [f"{n:,} {word}{'s' * (n > 1)}" for word, n in counts.items() if n]
        kind = "routes" if len(self.routes) > 1 else "a tour"
        return f"{kind}: " + ", ".join(words + ["optional visits"] * self.has_options)
