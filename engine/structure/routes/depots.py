"""Find the depots and the routes between them, and simplify the dimensions for those."""

from itertools import pairwise

import numpy as np

from fzn_engine.model.constants import FAR
from fzn_engine.structure.routes.constants import NO_LAG
from fzn_engine.structure.routes.dimensions import Column
from fzn_engine.structure.routes.labels import label_at
from fzn_engine.structure.routes.shape import Demands, Dimension, Flags, Load, Routing


def add_depots(routing: Routing, columns: list[Column], allowed: Flags, start: int | None) -> None:
    """Without any, the walk starts at a node that must be visited."""
    is_depot = np.logical_and.reduce([~allowed.diagonal(), *(one.resets for one in columns)])
    depots = np.flatnonzero(is_depot).tolist() if columns else []
    if start is not None:
        depots = [start, *(depot for depot in depots if depot != start)]
    depots = depots or [int(allowed.diagonal().argmin())]
    labels = next((column for column in columns if column.is_label), None)
    left, walk = depots[1:], depots[:1]
    while left:
        left.remove(depot := _next_depot(walk[-1], left, allowed, labels))
        walk.append(depot)
    routing.depots = walk
    has_room = allowed[:, routing.customers].sum(axis=1) > 0
    routing.routes = [(a, b) for a, b in pairwise([*walk, walk[0]]) if has_room[a]]
    for column in columns:
        passed = [node for node in routing.customers if column.is_split[node]]
        for dimension in column.sides.values():
            dimension.lags[passed] = dimension.lags[:, passed] = NO_LAG


def _next_depot(depot: int, left: list[int], allowed: Flags, labels: Column | None) -> int:
    """The one that its link names, or the end of the same vehicle, or the next by number."""
    if allowed[depot].sum() == 1 and (head := int(allowed[depot].argmax())) in left:
        return head
    label = labels and label_at(labels, depot, leaving=True)
    ends = [end for end in left if allowed[:, end].sum() > 1] or left
    own = [
        end
        for end in ends
        if labels and label is not None and label_at(labels, end, False) == label
    ]
    return (own or ends)[0]


def as_load(dimension: Dimension, routing: Routing, allowed: Flags) -> tuple[Load, Demands] | None:
    """If each customer adds the same wherever it is, and only a route's total is limited."""
    lags, low, high = dimension
    customers = np.array(routing.customers)
    among = np.ix_(customers, customers)
    arcs, inner = allowed[among] & ~np.eye(len(customers), dtype=np.bool_), lags[among]
    nothing = np.zeros(len(customers), np.int64)
    for axis in 0, 1:
        weights = inner.max(axis=axis, where=arcs, initial=0)
        into, out_of = (nothing, weights) if axis else (weights, nothing)
        if not np.array_equal(inner[arcs], (out_of[:, None] + into)[arcs]):
            continue
        starts, ends = {}, {}
        for depot in routing.depots:
            firsts = np.maximum(low[depot] + lags[depot, customers], low[customers]) - into
            lasts = np.minimum(high[depot] - lags[customers, depot], high[customers]) + out_of
            starts[depot] = {*firsts[allowed[depot, customers]].tolist()}
            ends[depot] = {*lasts[allowed[customers, depot]].tolist()}
        if all(len(starts[start]) == len(ends[end]) == 1 for start, end in routing.routes):
            capacities = [max(ends[end]) - min(starts[start]) for start, end in routing.routes]
            by_node = np.zeros((routing.count, len(capacities)), np.int64)
            by_node[customers] = weights[:, None]
            first, last = min(set().union(*starts.values())), int((high[customers] + out_of).max())
            most = last - first if max(abs(first), abs(last)) < FAR else int(weights.sum())
            demands = Demands(dict(zip(customers.tolist(), weights.tolist())), most)
            return Load(by_node, np.array(capacities)), demands
    return None
