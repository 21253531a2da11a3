"""The nodes and arcs of a routing problem, in flat arrays."""

from collections.abc import Callable

import numpy as np

from fzn_engine.arrays import Longs, flags, longs_of
from fzn_engine.structure.routes.shape import Routing, Table

NEIGHBOURS = 100
POLL_WORK = 500_000


def flat(tables: list[Table]) -> Longs:
    """One after the other, and without a copy if that can be."""
    if len(tables) == 1:
        return np.ascontiguousarray(tables[0]).ravel().data
    return np.concatenate([np.zeros(0, np.int64), *(table.ravel() for table in tables)]).data


def nearest(distances: Table, customers: list[int], width: int) -> Table:
    """For each node, the customers that are nearest to it in either direction."""
    between = np.minimum(distances[:, customers], distances[customers].T)
    between[customers, range(len(customers))] = np.iinfo(np.int64).max
    near = np.argpartition(between, width - 1, axis=1)[:, :width]
    order = np.take_along_axis(between, near, axis=1).argsort(axis=1, kind="stable")
    return np.array(customers)[np.take_along_axis(near, order, axis=1)]


class Roads:
    def __init__(self, routing: Routing, poll: Callable[[], None]) -> None:
        self.routing = routing
        self.poll = poll
        self.count: int = routing.count
        self.is_symmetric: bool = routing.is_symmetric
        self.costs: Longs = flat([routing.costs])
        # The same by head, so that all the arcs at one node lie in two rows.
        self.costs_in: Longs = self.costs if self.is_symmetric else flat([routing.costs.T])
        stops = list(range(self.count)) if routing.is_one_tour else routing.customers
        self.stops = longs_of(stops)  # the nodes that can move
        self.width: int = min(NEIGHBOURS, len(stops) - 1)
        self.neighbours: Longs = flat([nearest(routing.distances, stops, self.width)])
        self.is_depot = flags(self.count)
        for depot in routing.depots:
            self.is_depot[depot] = True
        self.work = 0
        self.next_poll = 0

    def cost(self, tail: int, head: int) -> int:
        return self.costs[tail * self.count + head]

    def cost_in(self, tail: int, head: int) -> int:
        return self.costs_in[head * self.count + tail]

    def neighbour(self, node: int, rank: int) -> int:
        return self.neighbours[node * self.width + rank]

    def spend(self, work: int) -> None:
        self.work += work
        if self.work >= self.next_poll:
            self.next_poll = self.work + POLL_WORK
            self.poll()
