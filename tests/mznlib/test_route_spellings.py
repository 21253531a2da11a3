"""Routes are read by their meaning, however the model spells them."""

import subprocess
from itertools import groupby
from random import Random
from unittest.mock import patch

import pytest
import route_models
from helpers import COMMAND, Budget, solve, translate

from fzn_engine.local.routes.rebuilding import Rebuilding
from fzn_engine.local.routes.roads import Roads
from fzn_engine.local.routes.touring import Touring
from fzn_engine.local.routes.values import successors_of, values_of
from fzn_engine.portfolio import context
from fzn_engine.randomness import Random as Stream
from fzn_engine.structure.routes.reader import read_routes

SHAPES = {
    "tour": "a tour: 17 stops",
    "asymmetric": "a tour: 17 stops",
    "capacities": "routes: 16 stops, 5 vehicles, 1 load",
    "windows": "routes: 16 stops, 5 vehicles, 1 load, 1 dimension",
    "depots": "routes: 16 stops, 5 vehicles, 1 load",
    "mixed_fleet": "routes: 16 stops, 5 vehicles, 1 load",
    "pickups": "routes: 16 stops, 5 vehicles, 1 load, 1 dimension, 8 pickups",
    "prizes": "a tour: 16 stops, 1 dimension, optional visits",
}


def shape_of(text):
    attempt = translate(text, free_search=True).attempt
    model, context = attempt.model, attempt.context
    return read_routes(model, context.order_of_visits, model.goals[0], lambda: None), context


def searched(text):
    """The shape, and the solution that the gate makes of its best routes."""
    routing, context = shape_of(text)
    kind = Touring if routing.is_one_tour else Rebuilding
    search = kind(Roads(routing, lambda: None), Stream(0, 0))
    search.run(30_000_000)
    values = values_of(search.best, routing, context.model.variable_count)
    solution = context.gate.confirm(values, {}, 10**9)
    assert successors_of(solution.numbers, routing) == search.best
    assert routing.least_cost(search.best) in (None, solution.cost)
    return routing, solution


@pytest.mark.parametrize("problem", SHAPES)
def test_each_spelling_has_the_same_shape_and_the_same_best_routes(problem, flatten):
    costs = set()
    for name, text in getattr(route_models, problem)(Random(1), 16).items():
        routing, solution = searched(flatten(text))
        assert routing.describe() == SHAPES[problem], name
        costs.add(solution.cost)
    assert len(costs) == 1


TOUR = route_models.tour(Random(1), 12)["successors"].split("array [N] of var")[0]
NEXT, LENGTH = route_models.NEXT, route_models.BY_NEXT
FLEET = route_models.depots(Random(1), 16)["packing"].split("solve")[0]
OTHER_WAYS = {
    "nodes from 0": (
        "a tour: 13 stops",
        f"""{TOUR} array [0..c] of var 0..c: next; constraint circuit(next);
        solve minimize sum (i in 0..c) (d[i + 1, next[i] + 1]);""",
    ),
    "inverse by elements": (
        "a tour: 13 stops",
        f"""{TOUR}{NEXT} array [N] of var N: prev; constraint forall (i in N) (prev[next[i]] = i);
        solve minimize sum (i in N) (d[prev[i], i]);""",
    ),
    "an order without its depot": (
        "a tour: 13 stops",
        f"""{TOUR} array [C] of var C: stop; constraint all_different(stop);
        solve minimize d[n, stop[1]] + sum (k in 2..c) (d[stop[k - 1], stop[k]])
          + d[stop[c], n];""",
    ),
    "big-M rows and waiting": (
        "a tour: 12 stops, 1 dimension",
        f"""{TOUR}{NEXT} array [N] of var 0..H: t; constraint t[n] = 0;
        constraint forall (i in C) (ready[i] <= t[i] /\\ t[i] <= due[i] + 900);
        constraint forall (i in N, j in C where i != j) (
          t[j] >= t[i] + d[i, j] - 2 * H * (1 - (next[i] = j))); solve minimize {LENGTH};""",
    ),
    "arrivals and departures": (
        "a tour: 12 stops, 1 dimension",
        f"""{TOUR}{NEXT} array [N] of var 0..H: arrive;
        constraint forall (i in N) (arrive[i] <= due[i] + 900 /\\ arrive[next[i]] =
          if i = n then 0 else max(arrive[i], ready[i]) + 10 endif + d[i, next[i]]);
        solve minimize {LENGTH};""",
    ),
    "vehicles that are counted": (
        "routes: 16 stops, 5 vehicles, 1 load",
        f"{FLEET} solve minimize {LENGTH} + 900 * sum (v in V) (exists (i in C) (vehicle[i] = v));",
    ),
    "vehicles that may not go everywhere": (
        "routes: 16 stops, 5 vehicles, 2 loads",
        f"{FLEET} constraint forall (i in C) (vehicle[i] != 1 + i mod m); solve minimize {LENGTH};",
    ),
}


@pytest.mark.parametrize("way", OTHER_WAYS)
def test_other_ways_to_write_routes_are_read(way, flatten):
    description, text = OTHER_WAYS[way]
    assert searched(flatten(text))[0].describe() == description


@pytest.mark.parametrize("problem", [*SHAPES, "side_constraint"])
def test_what_is_proved_from_the_shape_holds(problem, flatten, seeds):
    for seed in seeds(1):
        for name, text in getattr(route_models, problem)(Random(seed), 6).items():
            flat = flatten(text.replace("0..100", "0..35").replace("[100 |", "[35 |"))
            plain = solve(flat, free_search=True, without=["routes"])
            with patch.object(context, "DELAY", 0):
                run = solve(flat, free_search=True)
            assert run.status == plain.status, (seed, name)
            assert (run.best and run.best.objective) == (plain.best and plain.best.objective)


def test_the_demands_hold_of_every_solution_that_is_found(flatten):
    for name, text in route_models.mixed_fleet(Random(2), 20).items():
        routing, solution = searched(flatten(text))
        successors, walk = successors_of(solution.numbers, routing), [routing.depots[0]]
        for _ in range(routing.count - 1):
            walk.append(successors[walk[-1]])
        ((weights, capacity),) = routing.demands
        paths = [list(path) for is_in, path in groupby(walk, weights.__contains__) if is_in]
        assert 100 < max(sum(map(weights.get, path)) for path in paths) <= capacity == 150, name


def test_a_large_model_is_solved_and_bounded_without_an_engine(flatten):
    text = flatten(route_models.capacities(Random(1), 150)["predecessors"])
    run = solve(text, Budget(150_000_000), free_search=True)
    assert run.solver.main is None
    assert run.solver.bound > 0.6 * run.best.objective


def test_a_tour_is_proved_and_its_engine_has_few_arcs(flatten):
    text = flatten(route_models.tour(Random(3), 70)["successors"])
    run = solve(text, Budget(300_000_000), free_search=True)
    narrowed = run.solver.attempt.context.posting.narrowed
    assert run.status.value == "optimal"
    assert sum(map(len, narrowed.values())) < 70 * 70 / 4


def test_the_shape_gets_further_under_a_side_constraint(flatten):
    text = flatten(route_models.side_constraint(Random(2), 60)["packing"])
    on, off = (
        solve(text, Budget(60_000_000), free_search=True, without=o) for o in ([], ["routes"])
    )
    assert on.solver.attempt.context.rejections
    assert on.best.objective < off.best.objective


def test_verbose_names_the_shape_and_the_line_that_it_lacks(flatten, tmp_path):
    text = route_models.depots(Random(1), 60)["packing"]
    side = "constraint forall (i in 1..30) (vehicle[i] != vehicle[i + 30]);"
    path = tmp_path / "routes.fzn"
    path.write_text(flatten(f"\n{side}\n{text}", "--keep-paths"))
    said = subprocess.run(
        [COMMAND, "-f", "-v", "-n", "8", path], capture_output=True, text=True, timeout=60
    ).stderr
    assert "recognised routes: 60 stops, 14 vehicles, 1 load" in said
    assert f"at {tmp_path}/model.mzn:3 rejects most" in said
