"""A dive that nothing has refused is a solution, and on plain models it is a good one."""

import random
from itertools import combinations, pairwise

import pytest
from helpers import Budget, brute_force, constrain, declare, pigeons, posted, solve, translate
from local_models import Bench, numbered, tour
from random_models import Draft, presolvable, text_of

from fzn_engine.local.construction.filters.catalogue import FILTERS
from fzn_engine.local.construction.greedy import Greedy
from fzn_engine.local.domains import Domains
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.constants import FIRST_GLOBAL
from fzn_engine.model.kinds import NAMES
from fzn_engine.portfolio import context
from fzn_engine.portfolio.upkeep import Posting
from fzn_engine.randomness import Random
from fzn_solve.translate.predicates import integer_predicates


def dives(text, count=8):
    """The values of the file's variables, for each dive that has broken nothing."""
    bench = Bench(text)
    if bench.model.is_infeasible:
        return []
    greedy = Greedy(bench.state.wiring, Random(0, 0), uses_deltas=True)
    drafts = [greedy.fresh(must_finish=number % 2 == 0) for number in range(count)]
    whole = [draft for draft in drafts if draft and not draft.failures]
    return [tuple(draft.values[x] for x in bench.numbers) for draft in whole]


def is_filtered(model):
    """Other kinds, and a count of a value that is not known yet, are left to the gate."""
    for constraint, kind in enumerate(model.kind.to_list()):
        if kind >= FIRST_GLOBAL:
            name, arguments = NAMES[kind], model.arguments(constraint)
            is_count = name in ("count", "at_most", "at_least")
            is_open = is_count and model.low.at[x := arguments[1][0]] < model.high.at[x]
            if name not in FILTERS or is_open or (name == "value_count" and not arguments[1]):
                return False
    return True


def count_solved(drafts):
    solvable = solved = 0
    for draft in drafts:
        if not draft.names["set"] and (solutions := set(brute_force(text := draft.text()))):
            found = dives(text)
            if not is_filtered(Bench(text).model):
                continue
            assert set(found) <= solutions, text
            solvable, solved = solvable + 1, solved + bool(found)
    return solved, solvable


@pytest.mark.parametrize("predicate", integer_predicates())
def test_what_holds_at_each_step_is_a_solution(predicate, seeds):
    solved, solvable = count_solved(Draft(seed, room=200).add(predicate) for seed in seeds(10))
    assert 2 * solved >= solvable


def test_with_several_constraints_too(seeds):
    solved, solvable = count_solved(presolvable(Draft(seed)) for seed in seeds(200))
    assert solved >= 0.9 * solvable > 40


def job_shop(draw, jobs, machines, by_pairs=False):
    """With the load of the busiest machine."""
    names, text = numbered("s", jobs * machines, "0..100000")
    text, rows = text + declare(end="0..100000"), []
    length = {name: draw.randint(1, 99) for name in names}
    tasks = [[] for _ in range(machines)]
    for job in (names[k : k + machines] for k in range(0, len(names), machines)):
        rows += [f"int_lin_le([1,-1],[{a},{b}],-{length[a]})" for a, b in pairwise([*job, "end"])]
        for name, machine in zip(job, draw.sample(tasks, machines)):
            machine.append(name)
    for own in tasks:
        if not by_pairs:
            rows.append(
                f"fzs_disjunctive({text_of([[True] * jobs, own, [*map(length.get, own)]])[1:-1]})"
            )
        for a, b in combinations(own, 2) if by_pairs else []:
            text += f"var bool: {a}_{b};\nvar bool: {b}_{a};\n"
            rows += [
                f"int_lin_le_reif([1,-1],[{x},{y}],-{length[x]},{x}_{y})"
                for x, y in [(a, b), (b, a)]
            ]
            rows.append(f"bool_clause([{a}_{b},{b}_{a}],[])")
    load = max(sum(map(length.get, own)) for own in tasks)
    return text + constrain(*rows) + "solve minimize end;", load


@pytest.mark.parametrize("by_pairs", [False, True])
def test_a_shop_is_scheduled_near_its_load_before_any_search(by_pairs):
    text, load = job_shop(random.Random(1), 40, 5, by_pairs)
    assert min(values[200] for values in dives(text)) <= 1.15 * load


def test_a_large_shop_is_closed_by_its_load_with_no_engine(monkeypatch):
    monkeypatch.setattr(Posting, "start_cost", staticmethod(lambda context: 10**12))
    text, load = job_shop(random.Random(2), 300, 4)
    run = solve(text, Budget(200_000_000), free_search=True)
    assert (run.status.value, run.best.objective) == ("optimal", load)
    assert all(finder.startswith("construction") for finder in run.observer.finders)
    assert posted(run).problem is None
    assert run.statistics().keys() == solve(
        text, Budget(0), heuristic="vsids"
    ).statistics().keys() | {"objective"}


def test_a_huge_engine_waits_for_construction_but_not_for_ever(monkeypatch):
    monkeypatch.setattr(context, "posting_work", lambda model: 10**11)
    text, _ = job_shop(random.Random(2), 10, 10)
    assert posted(solve(text, Budget(20_000_000), free_search=True)).problem is None
    run = solve(pigeons(6) + "solve satisfy;", Budget(150_000_000), free_search=True)
    assert run.status.value == "unsatisfiable"


def test_bins_are_filled_from_the_heaviest_item_down():
    names, text = numbered("b", 60, "1..60")
    weights = [33] * 30 + [67] * 30  # in their own order, they would take 40
    text += declare(used="1..60") + constrain(
        f"fzn_bin_packing(100,{text_of(names)},{weights})",
        f"array_int_maximum(used,{text_of(names)})",
    )
    assert dives(text + "solve minimize used;", 1)[0][-1] == 30


def test_a_tour_goes_to_the_nearest_stop():
    places = random.Random(3).sample(range(0, 500, 10), 50)
    assert dives(tour([0, *places]), 1)[0][-1] == 2 * 490


@pytest.mark.parametrize("far", [2**50, 2**60 - 4, 2**61 - 9, -(2**60)])
@pytest.mark.parametrize("place", ["start", "length"])
def test_tasks_near_the_end_of_the_range_are_left_to_the_engine(far, place):
    domains = {"start": "0..3", "length": "1..2"} | {place: f"{far}..{far + 4}"}
    text = declare(**domains, other="0..3")
    text += "constraint fzs_cumulative_opt([true,true],[start,other],[length,2],[3,3],5);"
    model = translate(text + "solve satisfy;", presolve="off").model
    assert not Wiring(Domains(model, model.low.at, model.high.at), lambda: None).fits
