"""Local search and the second engine, as parts of `auto`."""

import random
from itertools import combinations, groupby

import pytest
from helpers import Budget, brute_force, constrain, declare, solve, translate
from random_models import Draft, presolvable, small_model
from simulated import simulated

from fzn_engine.arrays import longs
from fzn_engine.branching.strategy import Strategy
from fzn_engine.model.restriction import Restriction
from fzn_engine.portfolio import catalogue, context, dives
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.portfolio.pins import Pins
from fzn_engine.portfolio.second import iterated
from fzn_engine.portfolio.single import SingleSearch
from fzn_engine.posting.posting import Posting
from fzn_engine.search.constants import EXHAUSTED, FOUND
from fzn_engine.search.policy import StopCondition
from fzn_engine.search.settings import NEIGHBOURHOODS, Settings


@pytest.fixture
def led_by(monkeypatch):
    """Start the parts at once, and give one of them nearly all the work."""

    def lead(name):
        monkeypatch.setattr(context, "DELAY", 0)
        monkeypatch.setattr(dives.PlainDives, "key", "none")
        monkeypatch.setitem(catalogue.ROLES, "alone", {"annotation": 0.1, name: 100})

    return lead


def listed(names):
    return f"[{','.join(names)}]"


def tour(count, seed=0):
    draw = random.Random(seed)
    places = [(draw.randrange(100), draw.randrange(100)) for _ in range(count)]
    nexts, legs = ([f"{letter}{i}" for i in range(count)] for letter in "nd")
    text = declare(**dict.fromkeys(nexts, f"1..{count}"), **dict.fromkeys(legs, "0..200"))
    text += declare(cost="0..99999") + constrain(f"fzs_circuit({listed(nexts)},1)")
    for (x, y), following, leg in zip(places, nexts, legs):
        distances = [abs(x - u) + abs(y - v) for u, v in places]
        text += constrain(f"array_int_element({following},{distances},{leg})")
    text += constrain(f"int_lin_eq({[-1] + [1] * count},{listed(['cost', *legs])},0)")
    return (
        text
        + f"solve :: int_search({listed(nexts)},input_order,indomain_max,complete) minimize cost;"
    )


def job_shop(size, native, seed=0):
    draw = random.Random(seed)
    starts = [[f"s{job}_{step}" for step in range(size)] for job in range(size)]
    lengths = {start: draw.randint(1, 30) for job in starts for start in job}
    text, rules = declare(end="0..9999", **dict.fromkeys(lengths, "0..9999")), []
    for job in starts:
        rules += [
            f"int_lin_le([1,-1],[{a},{b}],{-lengths[a]})" for a, b in zip(job, [*job[1:], "end"])
        ]
    for machine in zip(*(draw.sample(job, size) for job in starts)):
        if native:
            times = [lengths[start] for start in machine]
            rules.append(f"fzn_cumulative({listed(machine)},{times},{[2] * size},3)")
        for a, b in [] if native else combinations(machine, 2):
            text += f"var bool: {a}_{b};\nvar bool: {b}_{a};\n"
            rules += [
                f"int_lin_le_reif([1,-1],[{x},{y}],{-lengths[x]},{x}_{y})"
                for x, y in [(a, b), (b, a)]
            ]
            rules.append(f"bool_clause([{a}_{b},{b}_{a}],[])")
    search = f"int_search({listed(lengths)},input_order,indomain_max,complete)"
    return text + constrain(*rules) + f"solve :: {search} minimize end;"


def packing(count, seed=0):
    draw = random.Random(seed)
    items, loads = [f"b{i}" for i in range(count)], [f"l{i}" for i in range(8)]
    sizes = [draw.randint(100, 999) for _ in items]
    text = declare(
        top="0..99999", **dict.fromkeys(items, "1..8"), **dict.fromkeys(loads, "0..99999")
    )
    text += constrain(
        f"fzs_bin_packing_load({listed(loads)},1,{listed(items)},{sizes})",
        f"array_int_maximum(top,{listed(loads)})",
    )
    return (
        text
        + f"solve :: int_search({listed(items)},input_order,indomain_min,complete) minimize top;"
    )


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *[(kind, tour(30)) for kind in ("random", "stretches", "values", "objective", "routes")],
        *[("orders", job_shop(8, native)) for native in (True, False)],
        ("values", packing(40)),
    ],
    ids=lambda value: value[:9],
)
@pytest.mark.parametrize("way", [50, iterated.FOLDED])
def test_each_kind_improves_by_itself(kind, text, way, led_by, monkeypatch):
    led_by("second")
    monkeypatch.setattr(iterated, "WAYS", {way: 1})
    others = [f"lns-{name}" for name in NEIGHBOURHOODS if name != kind]
    run = solve(text, Budget(15_000_000), free_search=True, without=others)
    found = [name for name in run.observer.finders if name.startswith("neighbourhood")]
    assert set(found) == {f"neighbourhood: {kind}, second engine"}
    assert run.observer.objectives == sorted(set(run.observer.objectives), reverse=True)


def test_the_second_engine_takes_equal_and_worse_solutions(led_by, monkeypatch):
    led_by("second")
    changes, move = set(), iterated.IteratedSearch._move

    def note(self, found):
        if found is not None and found.values != self.current.values:
            changes.add((found.cost > self.current.cost) - (found.cost < self.current.cost))
        move(self, found)

    monkeypatch.setattr(iterated.IteratedSearch, "_move", note)
    solve(tour(25), Budget(100_000_000), free_search=True, without=["folding"])
    assert changes == {-1, 0, 1}


def test_a_restart_gets_jumps_of_its_own_before_the_search_goes_back(led_by, monkeypatch):
    led_by("second")
    visits, cutoffs, jump = [], set(), iterated.IteratedSearch._jump

    def note(self, kind):
        if self.context.cutoff not in cutoffs:  # a new best solution takes it home at once
            cutoffs.add(self.context.cutoff)
            visits.clear()
        visits.append(self.pool is self.elite)
        return jump(self, kind)

    monkeypatch.setattr(iterated, "STALL", 4)
    monkeypatch.setattr(iterated.IteratedSearch, "_jump", note)
    solve(tour(25), Budget(100_000_000), free_search=True, without=["folding"])
    stays = [(is_home, len(list(run))) for is_home, run in groupby(visits)]
    assert [is_home for is_home, _ in stays[:3]] == [True, False, True]
    assert all(length > len(iterated.JUMPS) for _, length in stays[:-1]), stays


def test_workers_that_start_late_find_the_same_optimum(seeds, monkeypatch):
    monkeypatch.setattr(context, "QUICK_POSTING", 0)
    monkeypatch.setattr(context, "DELAY", 0)
    for seed in seeds(6):
        text = job_shop(5, seed % 2, seed)
        with simulated(seed):
            alone, team = (solve(text, free_search=True, parallel=count) for count in (1, 3))
        assert (team.status, team.best.objective) == (alone.status, alone.best.objective)


@pytest.mark.parametrize(("off", "finder"), [(["schedules"], "second engine"), ([], "schedules")])
def test_one_seed_gives_one_search(off, finder, monkeypatch):
    monkeypatch.setattr(context, "DELAY", 1)
    runs = [
        solve(
            job_shop(12, True), Budget(80_000_000), free_search=True, random_seed=seed, without=off
        )
        for seed in (1, 1, 2)
    ]
    first, again, other = ((run.observer.finders, run.observer.solutions) for run in runs)
    assert first == again != other
    assert any(finder in name for name in first[0] + other[0])


def test_local_search_shortens_a_tour(led_by):
    led_by("local")
    run = solve(tour(14), Budget(30_000_000), free_search=True)
    assert run.observer.finders[-1] == "local search"
    assert run.best.objective == solve(tour(14), free_search=True, without=["local"]).best.objective


def magic_square(size, hint=""):
    cells = [[f"c{i}_{k}" for k in range(size)] for i in range(size)]
    every = [cell for row in cells for cell in row]
    lines = [
        *cells,
        *zip(*cells),
        *([row[i * sign - (sign < 0)] for i, row in enumerate(cells)] for sign in (1, -1)),
    ]
    total = size * (size * size + 1) // 2
    text = declare(**dict.fromkeys(every, f"1..{size * size}"))
    text += constrain(*(f"int_lin_eq({[1] * size},{listed(line)},{total})" for line in lines))
    text += constrain(f"fzn_all_different_int({listed(every)})")
    return text + f"solve {hint and f':: warm_start({listed(every)},{hint})'} satisfy;"


def test_local_search_solves_a_satisfaction_problem():
    run = solve(magic_square(12), Budget(10**9), free_search=True)
    assert run.observer.finders == ["local search"]
    spent = run.solver.main.search.store.work
    assert not solve(magic_square(12), Budget(spent), free_search=True, without=["local"]).best


def test_a_warm_start_that_is_no_solution_is_repaired():
    square = list(solve(magic_square(12), Budget(10**9), free_search=True).observer.solutions[0])
    spoilt = [square[20], *square[1:20], square[0], *square[21:]]
    run = solve(magic_square(12, spoilt), Budget(10**9), free_search=True, random_seed=5)
    assert sum(a == b for a, b in zip(run.observer.solutions[0], square)) > 100


@pytest.mark.parametrize(
    ("part", "way"), [("local", 30), ("second", 30), ("second", iterated.FOLDED)]
)
def test_the_optimum_of_any_small_model_stays_the_same(part, way, led_by, seeds, monkeypatch):
    led_by(part)
    monkeypatch.setattr(iterated, "WAYS", {way: 1, 31: 0.01})
    finders = []
    for seed in seeds(250):
        draft, goal, _ = small_model(seed)
        search = f"solve :: int_search([{goal}],input_order,indomain_max,complete)"
        if goal not in draft.names["int"]:
            continue
        text = draft.text(f"{search} minimize {goal};")
        best = min((values[0] for values in brute_force(text)), default=None)
        run = solve(text, Budget(10**12), free_search=True, presolve="off", random_seed=seed)
        assert (run.best and run.best.objective) == best, (seed, text)
        finders += run.observer.finders
    assert sum(part in name for name in finders) > 10


def test_an_enclosure_leaves_no_trace(seeds):
    """Each gives the optimum under its pins, whatever the earlier ones have learnt."""
    for seed in seeds(6):
        draw, loaded = random.Random(seed), translate(tour(9, seed), presolve="off")
        search = EngineSearch(loaded.posting, Settings()).search
        policy = Strategy(loaded.problem, Settings(), search).policy("vsids")
        pins, no_cutoff = Pins(loaded.posting.variables, search), search.stepper.cutoff
        for _ in range(8):
            kept = {node: draw.randint(1, 9) for node in draw.sample(range(9), draw.randrange(3))}
            for node, following in kept.items():
                pins.pin(loaded.outputs.variables.numbers[node], following)
            outcome = FOUND if search.enclose(policy.listeners, 10**9) else EXHAUSTED
            while outcome == FOUND:
                outcome = search.run(policy, StopCondition(10**9, 10**12))
            search.release()
            rules = constrain(*(f"int_eq(n{node},{value})" for node, value in kept.items()))
            best = solve(tour(9, seed).replace("solve", rules + "solve"), free_search=True).best
            assert search.stepper.cutoff == (best.objective - 1 if best else no_cutoff), seed
            search.stepper.cutoff = no_cutoff
        assert search.nogoods > 50


def test_a_restriction_has_the_solutions_that_its_bounds_leave(seeds):
    checked = 0
    for seed in seeds(400):
        text = presolvable(Draft(seed)).text()
        solutions = brute_force(text)
        loaded = translate(text, presolve="off")
        if not solutions or loaded.posting.variables.sets:
            continue
        draw, numbers = random.Random(seed), list(loaded.outputs.variables.numbers)
        base, kept = draw.choice(solutions), [i for i in range(len(numbers)) if draw.random() < 0.4]
        search = EngineSearch(loaded.posting, Settings()).search
        pins = Pins(loaded.posting.variables, search)
        for i in kept:
            pins.pin(numbers[i], base[i])
        assert search.enclose([], 10**9)
        restriction = Restriction(loaded.model, *pins.bounds())
        restriction.copy_all()
        found = {tuple(values[x] for x in numbers) for values in widened_solutions(restriction)}
        assert found == {s for s in solutions if all(s[i] == base[i] for i in kept)}, (seed, text)
        checked += 1
    assert checked > 100


def widened_solutions(restriction):
    model, found = restriction.model, []
    model.outputs = [x for x in range(model.variable_count) if not model.is_fixed(x)]

    def report(solution):
        found.append(longs(len(restriction.inner)))
        restriction.widen(solution.numbers, found[-1])

    shared = context.Context(Posting(model, lambda: None), Settings(), report, lists_solutions=True)
    list(SingleSearch(shared, "vsids").turns())
    return found


@pytest.mark.parametrize("native", [True, False])
def test_a_poor_first_solution_does_not_hide_what_a_plain_dive_finds(native):
    run = solve(job_shop(12, native), Budget(30_000_000), free_search=True)
    first, dive = run.observer.objectives[0], run.observer.finders.index("plain dive")
    assert run.observer.objectives[dive] < first / 5
