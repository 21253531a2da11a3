"""Between the successors of the nodes and the values of the model's variables."""

from fzn_engine.arrays import Longs, longs, longs_of
from fzn_engine.model.constants import UNLIMITED
from fzn_engine.structure.routes.shape import Routing


def values_of(successors: Longs, routing: Routing, count: int) -> Longs:
    """Loads, times and all else are left open."""
    values = longs(count, UNLIMITED)
    for is_backwards, (variables, first) in enumerate(routing.links):
        for tail, head in enumerate(successors):
            values[variables[head if is_backwards else tail]] = first + (
                tail if is_backwards else head
            )
    if routing.positions:
        variables, first = routing.positions
        node = routing.depots[0]
        node = successors[node] if node == len(variables) else node
        for x in variables:
            values[x], node = first + node, successors[node]
    return values


def successors_of(values: Longs, routing: Routing) -> Longs:
    variables, first = routing.positions or routing.links[0]
    nodes = [values[x] - first for x in variables]
    if not routing.positions:
        return longs_of(nodes)
    nodes += range(len(nodes), routing.count)
    successors = dict(zip(nodes, nodes[1:] + nodes[:1]))
    return longs_of([successors[node] for node in range(routing.count)])
