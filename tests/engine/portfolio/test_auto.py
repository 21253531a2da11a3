"""Each mechanism of `auto`, on a model where it is what makes the difference."""

import random
from itertools import combinations

import pytest
from helpers import (
    Budget,
    constrain,
    declare,
    kinds,
    posted,
    ruler,
    solve,
    views_of,
)

from fzn_engine.portfolio.scheduler import Scheduler


def test_probing_finds_what_both_values_imply():
    text = declare(b="bool", x="0..9") + constrain("int_le_imp(4,x,b)", "int_le_reif(x,5,b)")
    run = solve(text + "solve satisfy;", Budget(10**9))
    assert posted(run).engine.store.root_bounds[views_of(posted(run))[1]] == 4


def knapsack(count, seed=0, offset=0):
    draw = random.Random(seed)
    weights, profits = ([draw.randint(5, 60) for _ in range(count)] for _ in "wp")
    items = ",".join(f"x{i}" for i in range(count))
    text = declare(gain="-100..100000", **{f"x{i}": "0..1" for i in range(count)})
    text += constrain(
        f"int_lin_le({weights},[{items}],{sum(weights) // 2})",
        f"int_lin_eq({[-1, *profits]},[gain,{items}],{offset})",
    )
    best = [0] * (sum(weights) // 2 + 1)
    for weight, profit in zip(weights, profits):
        best = [
            max(value, best[room - weight] + profit if room >= weight else 0)
            for room, value in enumerate(best)
        ]
    return text + "solve maximize gain;", best[-1] - offset


@pytest.mark.parametrize("offset", [0, 17])
def test_a_knapsack_is_recognised(offset):
    text, optimum = knapsack(50, offset=offset)
    assert "Knapsack" in kinds(text) and "Knapsack" not in kinds(text, without=["knapsacks"])
    run = solve(text, Budget(10**9))
    assert (run.status.value, run.best.objective) == ("optimal", optimum)


def test_cores_prove_what_branch_and_bound_cannot():
    names = [[f"x{i}_{k}" for k in range(3)] for i in range(40)]
    every = [name for triangle in names for name in triangle]
    text = declare(cost="0..1000", **dict.fromkeys(every, "0..1"))
    pairs = [pair for triangle in names for pair in combinations(triangle, 2)]
    text += constrain(*(f"int_lin_le([-1,-1],[{a},{b}],-1)" for a, b in pairs))
    weights = [1 + i % 3 for i in range(120)]
    text += (
        constrain(f"int_lin_eq({[-1, *weights]},[cost,{','.join(every)}],0)")
        + "solve minimize cost;"
    )
    run = solve(text, Budget(50_000_000), without=["lp"])
    assert (run.status.value, run.bound) == ("optimal", 120)
    assert solve(text, Budget(50_000_000), without=["cores", "lp"]).bound < 120


def test_neighbourhoods_and_hybrids_find_solutions():
    text, _ = knapsack(300)
    options = {"without": ["cores", "knapsacks", "bounds", "lp", "local", "construction"]}
    run = solve(text, Budget(60_000_000), **options)
    assert sum(name.startswith("neighbourhood") for name in run.observer.finders) > 3
    rest = solve(text, Budget(60_000_000), without=[*options["without"], "neighbourhoods"])
    assert rest.best.objective < run.best.objective
    assert any("-o (" in name for name in rest.observer.finders)


@pytest.mark.parametrize("free", [True, False])
def test_relax_and_reconstruct(free):
    text, _ = knapsack(100)
    items = ",".join(f"x{i}" for i in range(100))
    search = f"int_search([{items}],input_order,indomain_min,complete) :: restart_constant(50)"
    text = text.replace("solve", f"solve :: {search} :: relax_and_reconstruct([{items}], 80)")
    rivals = ["cores", "knapsacks", "lp", "local", "construction"]
    run = solve(text, Budget(20_000_000), free_search=free, without=rivals)
    assert "neighbourhood: as annotated" in run.observer.finders


@pytest.mark.parametrize("free", [True, False])
def test_creeping_solutions_take_larger_steps(free):
    text = declare(x="0..900000000", y="0..900000000") + constrain("int_lt(y,x)")
    text += "solve :: int_search([y],input_order,indomain_min,complete) maximize y;"
    run = solve(text, Budget(10**8), free_search=free)
    assert run.best.objective == 899_999_999 and run.solution_count < 200


@pytest.mark.parametrize("lookback", ["learn", "cbj", "none"])
def test_a_cycle_of_precedences_is_refuted_without_walking_it(lookback):
    wide = dict.fromkeys("abcd", "0..2000000000")
    text = declare(on="bool", gap="0..1", **wide) + constrain(
        *(
            "int_lin_le_imp([1,1,-1],[a,gap,b],0,on)",
            "int_max(b,7,c)",
            "int_lin_eq([1,-1],[c,d],3)",
        ),
        *("int_lin_le([1,-1],[d,a],-3)", "int_le(a,1999999999)"),
    )
    text = text.replace("a :: output_var", "a").replace("b :: output_var", "b")
    text = text.replace("c :: output_var", "c").replace("d :: output_var", "d")
    search = "seq_search([bool_search([on],input_order,indomain_max,complete)])"
    options = {"lookback": lookback, "presolve": "off", "num_solutions": 2}
    run = solve(text + f"solve :: {search} maximize gap;", Budget(1_000_000), **options)
    assert run.observer.solutions[-1] == (False, 1)


def test_work_goes_to_what_pays():
    scheduler = Scheduler([("idle", 1), ("useful", 1)])
    turns = []
    for _ in range(400):
        turns.append(scheduler.choose())
        scheduler.settle(100_000, turns[-1] == "useful")
    assert turns.count("useful") > 3 * turns.count("idle") > 0


@pytest.mark.parametrize(
    "options", [{"free_search": True}, {}, {"heuristic": "dom", "lookback": "none"}]
)
def test_workers_agree_on_the_optimum(options):
    run = solve(ruler(8), parallel=3, **options)
    assert (run.status.value, run.best.objective) == ("optimal", 34)
    assert run.observer.objectives == sorted(set(run.observer.objectives), reverse=True)


@pytest.mark.parametrize("choice", ["outdomain_min", "outdomain_max", "outdomain_median"])
@pytest.mark.parametrize("goal", ["satisfy", "minimize y"])
def test_an_endless_dive_does_not_starve_the_other_parts(choice, goal):
    names = [f"x{i}" for i in range(5000)]
    text = declare(**dict.fromkeys(names, "1..1000"), y="0..1")
    text += f"solve :: int_search([{','.join(names)}],input_order,{choice},complete) {goal};"
    assert solve(text, Budget(30_000_000), free_search=True).best


@pytest.mark.parametrize(("choice", "first"), [("median", (4, 7)), ("max", (8, 9))])
def test_with_no_objective_the_annotation_still_chooses_an_easy_solution(choice, first):
    text = f"""
        var 1..9: x :: output_var; var 1..9: y :: output_var;
        constraint int_lt(x, y);
        solve :: int_search([x, y], input_order, indomain_{choice}, complete) satisfy;
    """
    assert solve(text, free_search=True).observer.solutions == [first]


def test_what_gains_nothing_loses_its_share_and_a_gain_restores_it():
    scheduler = Scheduler([("complete", 1)])
    scheduler.add("heuristic", 1, patience=10**6)
    turns = []
    for turn in range(2000):
        turns.append(scheduler.choose())
        has_gained = (
            turn >= 1000 and turns[-1] == "heuristic" and turns[1000:].count("heuristic") == 1
        )
        scheduler.settle(100_000, has_gained)
    assert 0 < turns[500:1000].count("heuristic") < 100 < 150 < turns[1500:].count("heuristic")
