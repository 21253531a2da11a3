"""Annotations, and the space of search settings."""

import random
from itertools import combinations

import pytest
from helpers import (
    all_solutions,
    brute_force,
    constrain,
    declare,
    pigeons,
    posted,
    projected,
    ruler,
    solve,
    views_of,
)
from random_models import random_settings, small_model

from fzn_solve.translate.choices import VALUE_CHOICES, VARIABLE_CHOICES


def count(text, name="nodes", **options):
    return solve(text, **{"lookback": "none", "presolve": "off", **options}).statistics()[name]


def order(text, **options):
    return solve(text, all_solutions=True, lookback="none", **options).observer.solutions


@pytest.mark.parametrize(
    ("choice", "first"),
    [
        *[
            (name, 1)
            for name in ("indomain", "indomain_min", "indomain_split", "indomain_interval")
        ],
        *[("indomain_max", 20), ("indomain_reverse_split", 20), ("outdomain_min", 20)],
        *[("indomain_middle", 9), ("indomain_median", 3), ("outdomain_max", 1)],
    ],
)
def test_value_choices(choice, first):
    text = (
        declare(x="{1,2,3,4,9,20}")
        + f"solve :: int_search([x], input_order, {choice}, complete) satisfy;"
    )
    assert order(text)[0] == (first,)


@pytest.mark.parametrize(
    ("choice", "first"), [("min", 10**9), ("max", -5), ("median", 10**9), ("random", None)]
)
def test_excluding_values_from_a_wide_domain_takes_few_levels(choice, first):
    text = declare(x=f"-5..{10**9}")
    run = solve(text + f"solve :: int_search([x],input_order,outdomain_{choice},complete) satisfy;")
    assert first in (None, *run.observer.solutions[0]) and run.statistics()["peakDepth"] < 1100


@pytest.mark.parametrize(
    ("choice", "place"),
    [
        *[("input_order", 0), ("first_fail", 1), ("anti_first_fail", 2), ("smallest", 3)],
        *[("largest", 4), ("max_regret", 4), ("occurrence", 5), ("most_constrained", 5)],
    ],
)
def test_variable_choices(choice, place):
    text = declare(a="3..5", b="3..4", c="2..8", d="0..2", e="{1,7,9}", f="3..4")
    text += constrain("int_lin_ne([1,1],[f,a],7)", "int_lin_ne([1,1],[f,c],7)")
    text += f"solve :: int_search([a,b,c,d,e,f], {choice}, indomain_min, complete) satisfy;"
    run = solve(text, lookback="none")
    assert run.solver.main.search.stepper.variables.at[0] == views_of(posted(run))[place]


def test_every_pair_of_choices_is_complete():
    text = declare(a="{1,3,4}", b="0..3", c="1..3") + constrain("int_ne(a,b)", "int_lt(c,a)")
    expected = brute_force(text + "solve satisfy;")
    for variable in VARIABLE_CHOICES:
        for value in VALUE_CHOICES:
            search = f"solve :: int_search([a,b], {variable}, {value}, complete) satisfy;"
            assert all_solutions(text + search) == expected, search


def test_phases_sets_and_warm_starts():
    text = declare(x="1..2", b="bool", s="set of 1..1")
    phases = "bool_search([b],input_order,indomain_max,complete),"
    phases += "set_search([s],input_order,indomain_min,complete)"
    found = order(text + f"solve :: seq_search([{phases}]) satisfy;")
    assert [solution[1:] for solution in found[::2]] == [
        (b, s) for b in (True, False) for s in (((1, 1),), ())
    ]
    warm = declare(x="1..9", y="1..9") + "solve :: warm_start([x, y], [7, 4]) satisfy;"
    assert (
        solve(warm).observer.solutions
        == solve(warm, free_search=True).observer.solutions
        == [(7, 4)]
    )


@pytest.mark.parametrize("restart", ["constant(2)", "linear(2)", "luby(2)", "geometric(1.5, 2)"])
def test_annotated_restarts_happen_and_end(restart):
    text = (
        pigeons(5)
        + f"solve :: int_search([p0],input_order,indomain_min) :: restart_{restart} satisfy;"
    )
    assert count(text, "restarts") > 0 == count(text, "restarts", restarts="none")


def test_scopes():
    text = declare(a="1..4", b="1..3", c="1..2") + (
        "solve :: seq_search([int_search([a],input_order,indomain_min,complete),"
        "int_search([b],input_order,indomain_min,complete)]) satisfy;"
    )
    for scope, place in (("phases", 0), ("annotated", 1), ("all", 2)):
        run = solve(text, heuristic="dom", scope=scope, lookback="none")
        assert run.solver.main.search.stepper.variables.at[0] == views_of(posted(run))[place]


def test_any_settings_find_the_solutions_and_the_optimum(seeds):
    solved = 0
    for seed in seeds(600):
        draft, goal, head = small_model(seed)
        text = draft.text(f"{head} satisfy;")
        everything = brute_force(text)
        solved += bool(everything)
        options = random_settings(draft.random, optimising=False)
        assert all_solutions(text, **options) == projected(text, everything), f"{options}\n{text}"
        if goal == "i0":
            direction, best = draft.random.choice([("minimize", min), ("maximize", max)])
            text = draft.text(f"{head} {direction} i0;")
            options = random_settings(draft.random, optimising=True)
            run = solve(text, **options)
            found = run.best.objective if run.best else None
            assert found == best((s[0] for s in everything), default=None), f"{options}\n{text}"
            assert run.status.value in ("optimal", "unsatisfiable")
    assert solved > 50


@pytest.mark.parametrize(
    ("hybrid", "classic"), [("abs-o", "abs"), ("ibs-o", "ibs"), ("wdeg-o", "dom-wdeg")]
)
@pytest.mark.parametrize("lookback", ["none", "learn"])
def test_alpha_one_walks_the_classic_tree(hybrid, classic, lookback):
    def walk(**options):
        # The linear program starts by counted work, of which a hybrid does more.
        run = solve(ruler(7), lookback=lookback, warm_up=20, without=["lp"], **options)
        return run.statistics()["nodes"], run.observer.solutions

    assert (
        walk(heuristic=hybrid, obs_alpha=1)
        == walk(heuristic=classic)
        != walk(heuristic=hybrid, obs_alpha=0.1)
    )


def colouring(seed):
    draw = random.Random(seed)
    pairs = draw.sample(list(combinations(range(8), 2)), 13)
    calls = [f"int_{draw.choice(['ne', 'ne', 'ne', 'lt'])}(v{i},v{j})" for i, j in pairs]
    return declare(**{f"v{i}": "1..3" for i in range(8)}) + constrain(*calls) + "solve satisfy;"


def test_stronger_filtering_and_backjumping_never_add_nodes(seeds):
    strict = set()
    for seed in seeds(40):
        text = colouring(seed)
        options = {"heuristic": "lexico", "all_solutions": True}
        mac, fc, bt = (count(text, filtering=name, **options) for name in ("mac", "fc", "bt"))
        jumping = count(text, filtering="fc", lookback="cbj", **options)
        assert mac <= fc <= bt and jumping <= fc, text
        strict |= {
            name
            for name, holds in (("mac", mac < fc), ("fc", fc < bt), ("cbj", jumping < fc))
            if holds
        }
    assert strict == {"mac", "fc", "cbj"}


def test_last_conflict_goes_back_to_the_culprit():
    idle = declare(**{f"i{k}": "1..2" for k in range(8)})
    text = idle + pigeons(4) + "solve satisfy;"
    assert 5 * count(text, heuristic="lexico", last_conflict=3) < count(text, heuristic="lexico")


@pytest.mark.parametrize("heuristic", ["obs", "abs-o", "ibs-o", "wdeg-o", "auto"])
def test_domains_of_a_billion_values(heuristic):
    text = declare(x="0..1000000000", y="0..1000000000")
    text += constrain("int_lin_le([-1,-1],[x,y],-1500000000)") + "solve minimize x;"
    run = solve(text, heuristic=heuristic)
    assert run.best.objective == 500_000_000 and posted(run).engine.store.variable_count < 100_000


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("layout", ["{0} :: {1}", "{1} :: {0}", "{0} :: warm_start_array([{1}])"])
def test_a_warm_start_beside_a_search(layout, free):
    steps = "int_search([x,y],input_order,indomain_min,complete)", "warm_start([x,y],[3,4])"
    text = declare(x="1..5", y="1..5") + f"solve :: {layout.format(*steps)} satisfy;"
    assert solve(text, free_search=free).observer.solutions == [(3, 4)]
