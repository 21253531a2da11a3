"""The searches on a shape, against a plain check of what the shape means."""

import random
from itertools import combinations, pairwise, permutations, product

import pytest
from helpers import declare, model_of

from fzn_engine.local.schedules import improvers
from fzn_engine.local.schedules.constants import BREACH
from fzn_engine.local.schedules.evolution import Evolution
from fzn_engine.randomness import Random
from fzn_engine.structure.choices import Amount, Choices
from fzn_engine.structure.schedules.cycles import set_cycles_apart
from fzn_engine.structure.schedules.shape import Arc, Budget, Mode, Point, Resource, Schedule, Use

FEATURES = ["modes", "setups", "releases", "deadlines", "sum", "late jobs", "prices", "budget"]
LIST_FEATURES = ["resource", "holes", "breaks", "lags"]


def shop(draw, jobs, machines, features):
    """Point 0 is the makespan."""
    schedule = Schedule([1], [[0]], resources=[Resource(1) for _ in range(machines)])
    is_sum = {"sum", "late jobs"} & features
    schedule.points.append(Point(0, 0, 9999, 0, [Mode(0, 9999, [], [])], weight=int(not is_sum)))
    schedule.resources += [Resource(3)] * ("resource" in features)
    for _ in range(jobs):
        job = [task(draw, schedule, m, features) for m in draw.sample(range(machines), machines)]
        for (one, lengths), (other, _) in pairwise([*job, (0, None)]):
            schedule.arcs.append(Arc(one, other, lengths))
            if "lags" in features and other:
                wait = Amount(lengths.choice, [-length - 9 for length in lengths.values])
                schedule.arcs.append(Arc(other, one, wait))
        last = schedule.points[job[-1][0]]
        last.weight = draw.randint(1, 3) * ("sum" in features)
        last.steps = [(draw.randint(5, 20), draw.randint(1, 9))] * ("late jobs" in features)
    add_extras(draw, schedule, machines, features)
    set_cycles_apart(schedule)
    return schedule


def task(draw, schedule, machine, features):
    count, choice = 1, 0
    if "modes" in features and draw.random() < 0.5:
        count, choice = 2, len(schedule.sizes)
        schedule.sizes.append(2)
        schedule.allowed.append([0, 1])
    low = draw.randint(0, 12) * ("releases" in features)
    high = 25 if "deadlines" in features and draw.random() < 0.15 else 9999
    lengths, modes = [draw.randint(1, 9) for _ in range(count)], []
    for k, length in enumerate(lengths):
        uses = [Use((machine + k) % sum(r.capacity == 1 for r in schedule.resources), length, 1)]
        uses += [Use(len(schedule.resources) - 1, length, 1 + k)] * ("resource" in features)
        modes.append(Mode(low, high, uses, [(3, 6), (11, 12)] * ("holes" in features)))
    schedule.points.append(Point(0, low, high, choice, modes))
    return len(schedule.points) - 1, Amount(choice, lengths)


def add_extras(draw, schedule, machines, features):
    choices, tasks = range(1, len(schedule.sizes)), range(1, len(schedule.points))
    if "setups" in features:
        family = {point: draw.randint(0, 4) for point in tasks}
        for machine in schedule.resources[:machines]:
            machine.setups = {(a, b): abs(family[a] - family[b]) for a, b in permutations(tasks, 2)}
    if "prices" in features:
        schedule.prices = [Amount(c, [draw.randint(0, 3), draw.randint(0, 3)]) for c in choices]
    if "budget" in features and choices:
        schedule.budgets = [Budget([Amount(c, [1, 0]) for c in choices], len(choices) // 2)]
    if "breaks" in features and "setups" not in features:
        schedule.points.append(Point(0, 8, 8, 0, [Mode(8, 8, [Use(0, 4, 1)], [])]))


def cost_of(schedule, starts, picks):
    """None if something is broken."""
    modes = [point.modes[picks[point.choice]] for point in schedule.points]
    holds = [m.low <= t <= m.high for m, t in zip(modes, starts)]
    holds += [not a <= t <= b for m, t in zip(modes, starts) for a, b in m.holes]
    for a, b, lag in schedule.arcs + schedule.back_arcs:
        holds.append(starts[a] + lag.at(picks[lag.choice]) <= starts[b])
    for amounts, limit in schedule.budgets:
        holds.append(sum(one.at(picks[one.choice]) for one in amounts) <= limit)
    for number, resource in enumerate(schedule.resources):
        uses = [(p, u) for p, mode in enumerate(modes) for u in mode.uses if u.resource == number]
        for time in (starts[p] for p, _ in uses):
            running = [u.demand for p, u in uses if starts[p] <= time < starts[p] + u.length]
            holds.append(sum(running) <= resource.capacity)
        in_order = sorted(uses, key=lambda one: starts[one[0]])
        for (a, use), (b, _) in combinations(in_order, 2) if resource.setups else []:
            holds.append(starts[a] + use.length + resource.setups[a, b] <= starts[b])
    cost = sum(one.at(picks[one.choice]) for one in schedule.prices)
    for point, start in zip(schedule.points, starts):
        cost += point.weight * start + sum(price for time, price in point.steps if start > time)
    return cost if all(holds) else None


def optimum(schedule):
    """Of a shop: each order on each machine, with every point at its earliest."""
    costs = []
    for picks in product(*schedule.allowed):
        modes = [point.modes[picks[point.choice]] for point in schedule.points]
        arcs = [(a, b, lag.at(picks[lag.choice])) for a, b, lag in schedule.arcs]
        on = [
            [p for p, mode in enumerate(modes) if mode.uses and mode.uses[0].resource == machine]
            for machine in range(len(schedule.resources))
        ]
        for orders in product(*map(permutations, on)):
            chains = [
                (a, b, modes[a].uses[0].length + machine.setups.get((a, b), 0))
                for machine, order in zip(schedule.resources, orders)
                for a, b in pairwise(order)
            ]
            starts = [mode.low for mode in modes]
            for a, b, lag in (arcs + chains) * len(modes):
                starts[b] = max(starts[b], starts[a] + lag)
            costs.append(cost_of(schedule, starts, picks))
    return min((cost for cost in costs if cost is not None), default=None)


def evolved(schedule, steps):
    """Every timetable on the way must cost what it says."""
    evolution = Evolution(schedule, Random(0, 0), lambda: None)
    for _ in range(steps):
        found = evolution.run(0)
        cost = cost_of(schedule, found.starts, found.picks)
        assert cost == (found.cost if found.cost < BREACH else None)
    return evolution


def test_a_timetable_costs_what_it_says(seeds):
    names, solved = set(), 0
    for seed in seeds(100):
        draw = random.Random(seed)
        features = {*draw.sample(FEATURES, 3), *draw.sample(LIST_FEATURES, seed % 3)}
        evolution = evolved(shop(draw, draw.randint(2, 5), draw.randint(2, 3), features), 12)
        names.add(evolution.improver.name)
        solved += evolution.is_feasible
    assert names == {"list scheduling", "tabu search", "annealing"} and solved > 90


def test_a_tiny_shop_gets_its_optimum(seeds):
    misses = []
    for seed in seeds(30):
        draw = random.Random(seed)
        schedule = shop(draw, 3, 2, set(draw.sample(FEATURES, 3)))
        if evolved(schedule, 60).best.cost != optimum(schedule):
            misses.append(seed)
    assert len(misses) <= len(seeds(30)) // 30


@pytest.mark.parametrize("features", ["", "modes releases", "modes setups"])
def test_windows_reach_about_what_the_whole_shop_does(features, monkeypatch):
    schedule = shop(random.Random(1), 12, 10, set(features.split()))
    first, whole = evolved(schedule, 1).best.cost, evolved(schedule, 4).best.cost
    monkeypatch.setattr(improvers, "WINDOW", 50)
    swept = evolved(schedule, 12)
    assert swept.improver.is_large and swept.best.cost - whole < (first - whole) / 2


@pytest.mark.parametrize("weights", ["1,1,-1", "-2,3,-3"])
def test_a_variable_whose_weights_cancel_is_not_derived(weights):
    text = (
        declare(pick="0..1", idle="0..9")
        + f"constraint int_lin_eq([{weights}],[pick,idle,idle],0);"
    )
    model = model_of(text + "solve satisfy;")
    row = model.constraint_count - 1
    idle = model.operand.at[model.end.at[row] - 1]
    assert model.length(row) == 3 and Choices(model, lambda: None)._solver(row, idle) is None
