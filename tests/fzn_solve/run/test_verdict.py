"""Verdicts on models with `var int`, which may rest on the end of the range only if they say so."""

import pytest
from helpers import constrain, declare, solve

from fzn_engine.core.constants import LIMIT

UNBOUNDED_SEARCHES = [{}, {"presolve": "off"}, {"parallel": 2}] + [
    {"heuristic": heuristic, "lookback": lookback}
    for heuristic in ("annotation", "dom-wdeg", "obs", "abs-o", "ibs")
    for lookback in ("learn", "cbj", "none")
]


def worst_values_first(goal):
    order = "indomain_max" if goal == "minimize" else "indomain_min"
    return f"solve :: int_search([x,y],input_order,{order},complete) {goal} x;"


@pytest.mark.parametrize("options", UNBOUNDED_SEARCHES, ids=str)
@pytest.mark.parametrize("goal", ["minimize", "maximize"])
def test_an_objective_with_no_bound(goal, options):
    text = declare(x="int", y="int") + constrain("int_lin_eq([1,-3],[x,y],1)")
    assert solve(text + worst_values_first(goal), **options).status.value == "unbounded"


@pytest.mark.parametrize("options", UNBOUNDED_SEARCHES, ids=str)
def test_an_objective_that_only_search_can_bound(options):
    text = declare(x="int", y="int", a="bool", b="bool") + constrain(
        "int_le_reif(x,5000000000,a)", "int_le_reif(x,7,b)", "bool_clause([a,b],[])", "int_eq(x,y)"
    )
    run = solve(text + worst_values_first("maximize"), **options)
    assert (run.status.value, run.best.objective) == ("optimal", 5_000_000_000)


def test_a_far_optimum_is_not_taken_for_no_bound():
    text = declare(x="int", y="int") + constrain(
        "int_le(y,1000000000)", "int_le(0,y)", "int_times(y,y,x)"
    )
    run = solve(text + "solve maximize x;")
    assert (run.status.value, run.best.objective) == ("optimal", 10**18)


def test_no_claim_is_made_where_the_range_may_have_set_the_optimum():
    text = declare(x="int", y="int") + constrain("int_le(0,y)", "int_pow_fixed(y,3,x)")
    run = solve(text + "solve maximize x;")
    assert run.status.value == "satisfied" and "may be unbounded" in run.observer.warnings[0]
    text = declare(x="int", y="0..5") + constrain(f"int_lin_le([1,1],[x,y],{LIMIT - 9})")
    assert solve(text + "solve maximize x;").status.value != "unbounded"


def verdict(calls, goal, **options):
    text = declare(x="int", y="int", z="int", b="bool", n="0..5") + constrain(*calls)
    run = solve(f"{text}solve {goal};", **options)
    return run.status.value, run.best and run.best.objective, run.observer.warnings


@pytest.mark.parametrize("presolve", ["on", "off"])
@pytest.mark.parametrize(
    "calls",
    [
        ["int_lin_le([10000000,-1],[x,y],0)"],
        ["int_lin_le([1099511627776,1],[x,y],5)"],
        ["int_lin_le([1000000000,-1],[x,y],0)", "int_lin_le([1000000000,-1],[y,z],0)"],
        ["int_lin_le_reif([10000000,-1],[x,y],0,b)", "bool_clause([b],[])"],
        ["int_times(x,10000000,y)"],
        ["int_div(y,10000000,x)"],
        ["int_abs(y,x)", "int_max(x,n,z)"],
        ["fzn_all_different_int([x,y,z])", "int_le(x,y)", "set_in(x,3..infinity)"],
    ],
    ids=str,
)
def test_an_unbounded_objective_is_not_called_optimal(calls, presolve):
    status, _, warnings = verdict(calls, "maximize x", presolve=presolve)
    # Two such factors in a row need a step that is itself near the end of the range.
    assert (status, warnings) == ("unbounded", []) or (len(calls) == 2 and status == "satisfied")


@pytest.mark.parametrize("choice", ["indomain_interval", "indomain_max", "indomain_split"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_bounded_objective_beside_a_variable_at_the_end(choice, sign):
    calls = [f"int_lin_le([{-sign},-1],[x,n],2000000000000)"]
    goal = f":: int_search([y],input_order,{choice},complete) {'min' if sign > 0 else 'max'}imize x"
    assert verdict(calls, goal) == ("optimal", -sign * 2_000_000_000_005, [])


def test_a_bound_beyond_the_range_is_not_taken_for_none():
    calls = [f"int_le(y,{2**60})", "int_lin_le([1,-4],[x,y],0)"]
    status, _, warnings = verdict(calls, "maximize x")
    assert status == "satisfied" and warnings


@pytest.mark.parametrize(
    ("calls", "goal", "status"),
    [
        ([f"int_le({2**30},x)", f"int_lin_eq([{2**40},-1],[x,y],0)"], "satisfy", "unsatisfiable"),
        ([f"int_le({2**31},x)", "int_times(x,x,y)"], "satisfy", "unsatisfiable"),
        ([f"int_lin_le([{2**60},-1],[n,x],0)"], "maximize n", "optimal"),
        ([f"int_le({LIMIT},x)", "int_eq(y,0)", "int_eq(z,0)"], "satisfy", "all solutions"),
    ],
)
def test_a_verdict_that_rests_on_the_range_says_so(calls, goal, status):
    found, _, warnings = verdict(calls, goal, all_solutions=status == "all solutions")
    assert found == status and "within 2^61" in warnings[0]


@pytest.mark.parametrize(
    ("calls", "goal", "status"),
    [
        (["int_lt(x,y)", "int_lt(y,z)", "int_lt(z,x)"], "satisfy", "unsatisfiable"),
        (["int_lin_eq([2,4],[x,y],7)"], "satisfy", "unsatisfiable"),
        (["int_lin_le([3,-2,1],[x,y,n],0)", "int_max(x,y,z)"], "maximize n", "optimal"),
        (
            ["int_times(n,n,x)", "int_times(x,x,y)", "fzn_count_eq([n],1,z)"],
            "maximize y",
            "optimal",
        ),
    ],
)
def test_a_verdict_that_does_not_says_nothing(calls, goal, status):
    found, _, warnings = verdict(calls, goal)
    assert (found, warnings) == (status, [])
