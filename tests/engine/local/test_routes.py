"""The searches on routes, against a plain check of what the shape means."""

import random
from itertools import pairwise, permutations, product

import numpy as np
import pytest

from fzn_engine.local.routes.rebuilding import Rebuilding
from fzn_engine.local.routes.roads import Roads
from fzn_engine.local.routes.touring import Touring
from fzn_engine.randomness import Random
from fzn_engine.structure.routes.constants import BARRED
from fzn_engine.structure.routes.shape import Dimension, Load, Routing

FEATURES = ["loads", "windows", "pickups", "options", "barred", "symmetric"]


def table(draw, shape, low, high):
    return np.array([draw.randint(low, high) for _ in range(np.prod(shape))]).reshape(shape)


def routing_with(draw, customers, vehicles, features):
    """No triangle inequality holds. The depots are the last nodes."""
    count = customers + vehicles
    costs, depots = table(draw, (count, count), 1, 50), list(range(customers, count))
    costs[table(draw, (count, count), 0, 9) < ("barred" in features)] = BARRED
    costs = np.minimum(costs, costs.T) if "symmetric" in features else costs
    for node in range(count):
        is_optional = "options" in features and node < customers and draw.random() < 0.6
        costs[node, node] = draw.randint(0, 60) if is_optional else BARRED
    routing = Routing(costs, costs, routes=list(pairwise([*depots, depots[0]])), depots=depots)
    if "loads" in features:
        capacities = table(draw, (vehicles,), 4, 9) * customers // vehicles
        routing.loads.append(Load(table(draw, (count, vehicles), 0, 9), capacities))
    if "windows" in features:
        low = table(draw, (count,), 0, 4 * customers) * (np.arange(count) < customers)
        high = low + table(draw, (count,), 10, 12 * customers)
        high[depots] = 15 * customers
        routing.dimensions.append(Dimension(table(draw, (count, count), -2, 14), low, high))
    routing.pairs = [(0, 1), (3, 2)] * ("pickups" in features)
    return routing


def cost_of(routing, successors):
    """BARRED unless they are a solution."""
    served, place = set(routing.depots), {}
    for route, (start, end) in enumerate(routing.routes):
        stops = []
        while (node := successors[stops[-1] if stops else start]) not in served:
            served.add(node)
            place[node] = route, len(stops)
            stops.append(node)
        if node != end or any(w[stops, route].sum() > room[route] for w, room in routing.loads):
            return BARRED
        for lags, low, high in routing.dimensions:
            value = low[start]
            for tail, head in pairwise([start, *stops, end]):
                if (value := max(low[head], value + lags[tail, head])) > high[head]:
                    return BARRED
    for pair in routing.pairs:
        first, second = (place.get(node, (None, k)) for k, node in enumerate(pair))
        if first[0] != second[0] or first[1] > second[1]:
            return BARRED
    if any(successors[node] != node for node in range(routing.count) if node not in served):
        return BARRED
    return min(BARRED, sum(routing.costs[arc] for arc in enumerate(successors)))


def search_on(routing, seed):
    kind = Touring if routing.is_one_tour else Rebuilding
    return kind(Roads(routing, lambda: None), Random(seed, 0))


def test_each_best_solution_is_one_and_costs_what_is_said(seeds):
    solved = 0
    for seed in seeds(120):
        draw = random.Random(seed)
        features = draw.sample(FEATURES, draw.randint(0, 4))
        routing = routing_with(draw, draw.randint(5, 40), draw.choice([1, 1, 2, 5]), features)
        search, other = search_on(routing, seed), search_on(routing, seed + 1)
        for _ in range(10):
            search.run(100_000)
            if seed % 2 and (mate := other.current()) is not None:
                search.meet(mate)
                other.run(100_000)
            if search.best_cost < BARRED:
                assert cost_of(routing, search.best) == search.best_cost, seed
        solved += search.best_cost < BARRED
    assert solved > 90


@pytest.mark.parametrize("feature", FEATURES)
def test_small_ones_end_at_the_optimum(feature, seeds):
    hits = []
    for seed in seeds(6):
        routing = routing_with(random.Random(seed), 5, 1 + seed % 2, [feature])
        search = search_on(routing, seed)
        search.run(3_000_000)
        best = min(cost_of(routing, order) for order in permutations(range(routing.count)))
        hits.append(search.best_cost == best)
    assert sum(hits) >= 0.8 * len(hits)


def test_a_search_goes_on_from_a_solution_that_it_is_given():
    for features in [], ["loads"]:
        routing = routing_with(random.Random(1), 60, 1 + 3 * len(features), features)
        good, fresh = search_on(routing, 1), search_on(routing, 2)
        good.run(20_000_000)
        assert fresh.best_cost > good.best_cost
        fresh.start_from(good.best)
        assert fresh.best_cost <= good.best_cost


def test_recombination_with_a_good_solution_gets_nearer_to_it():
    draw = random.Random(1)
    routing = routing_with(draw, 300, 20, ["loads"])
    places = np.vstack([table(draw, (300, 2), 0, 999), np.full((20, 2), 500)])
    routing.costs[:] = np.hypot(*(places[:, None] - places).T).round()
    np.fill_diagonal(routing.costs, BARRED)
    good, excess = search_on(routing, 0), [0, 0]
    good.run(300_000_000)
    for seed, has_mate in product(range(1, 4), (False, True)):
        search = search_on(routing, seed)
        if has_mate:
            search.meet(good.best)
        search.run(150_000_000)
        excess[has_mate] += search.best_cost - good.best_cost
    assert excess[True] < 0.7 * excess[False]
