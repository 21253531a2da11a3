"""The bounds on tours and fleets, against trying every order."""

import random
from itertools import combinations, pairwise, permutations

from fzn_engine.arrays import longs_of
from fzn_engine.lp.constants import BANNED, PRICE_SCALE
from fzn_engine.lp.routes.edges import Edges
from fzn_engine.lp.routes.held_karp import HeldKarp
from fzn_engine.lp.routes.one_tree import OneTree
from fzn_engine.lp.routes.q_routes import LoadedPaths, QRoutes
from fzn_engine.portfolio.routes.fleet_bound import coarse


def tours(draw):
    """Symmetric costs, often with ties, and the cost of each tour."""
    count, most = draw.randint(5, 8), draw.choice([3, 50, 10**9])
    costs = [[0] * count for _ in range(count)]
    for a, b in combinations(range(count), 2):
        costs[a][b] = costs[b][a] = draw.randint(0, most)
    orders = [(0, *rest, 0) for rest in permutations(range(1, count))]
    return costs, {order: sum(costs[a][b] for a, b in pairwise(order)) for order in orders}


def risen(costs, known):
    tree = OneTree(longs_of([cost for row in costs for cost in row]), Edges(len(costs)))
    search = HeldKarp(tree, known)
    while search.is_rising():
        search.rise()
    return search


def test_no_tour_is_below_the_bound_or_has_an_edge_that_is_ruled_out(seeds):
    banned = 0
    for seed in seeds(150):
        costs, every = tours(draw := random.Random(seed))
        known = sorted(every.values())[draw.randrange(20)]
        search = risen(costs, known)
        assert search.bound <= min(every.values()), seed
        search.ban_beyond(known)
        used = {arc for order, cost in every.items() if cost <= known for arc in pairwise(order)}
        assert all(search.edges.state(*arc) != BANNED for arc in used), seed
        banned += search.edges.trail.size
    assert banned > 300


def test_branching_ends_at_the_best_tour(seeds):
    for seed in seeds(300):
        costs, every = tours(draw := random.Random(seed))
        known = sorted(every.values())[draw.choice([0, 2, 20])]
        search = HeldKarp(
            OneTree(longs_of([cost for row in costs for cost in row]), Edges(len(costs))), known
        )
        while search.shares:
            search.explore()
        assert search.bound == min(every.values()), seed
        if search.bound < known:
            order = [0]
            for _ in costs:
                order.append(search.tour[order[-1]])
            assert every[tuple(order)] == search.bound, seed


def best_fleet(costs, weights, capacity):
    """The depot is the last node."""
    depot, best = len(weights), {frozenset(): 0}
    for size in range(1, depot + 1):
        for served in map(frozenset, combinations(range(depot), size)):
            best[served] = min(
                best[served - {*route}]
                + sum(costs[a][b] for a, b in pairwise([depot, *route, depot]))
                for length in range(1, size + 1)
                for route in permutations(served, length)
                if sum(weights[node] for node in route) <= capacity
            )
    return best[frozenset(range(depot))]


def test_q_routes_bound_a_fleet_closely(seeds):
    shares = []
    for seed in seeds(60):
        draw = random.Random(seed)
        count, unit = draw.randint(3, 6), draw.choice([1, 1, 1000])
        costs = [[draw.randint(1, 60) for _ in range(count + 1)] for _ in range(count + 1)]
        weights = [draw.randint(draw.choice([0, 1, 1, 1]), 9 * unit) for _ in range(count)]
        capacity = draw.randint(9 * unit, 25 * unit)
        best = best_fleet(costs, weights, capacity)
        light, room = coarse(weights, capacity, 30)
        halves = [
            LoadedPaths(
                longs_of([PRICE_SCALE * cost for row in rows[:-1] for cost in row[:-1]]),
                longs_of([PRICE_SCALE * row[-1] for row in rows[:-1]]), longs_of(light), room,
            )
            for rows in (list(zip(*costs)), costs)
        ]  # fmt: skip
        search = QRoutes(*halves)
        while search.is_rising():
            search.rise(2 * best)  # so that the bound is not simply held to the best
        assert search.bound <= best, seed
        shares.append(search.bound / best)
    assert sum(shares) / len(shares) > 0.85
