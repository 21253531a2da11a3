"""Verdicts on models with `var int`, which must hold for all integers."""

import random

import pytest
from float_models import real, row
from helpers import Budget, constrain, declare, solve

from fzn_engine.core.constants import LIMIT
from fzn_engine.model.open_ends import OpenEnds

UNBOUNDED_SEARCHES = [{}, {"presolve": "off"}, {"parallel": 2}] + [
    {"heuristic": heuristic, "lookback": lookback}
    for heuristic in ("annotation", "dom-wdeg", "obs", "abs-o", "ibs")
    for lookback in ("learn", "cbj", "none")
]


DIAMOND = [f"int_lin_le([{a},{b}],[x,y],20)" for a in (3, -3) for b in (2, -2)]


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
    assert run.status.value == "satisfied" and "within 2^61" in run.observer.warnings[0]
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
        ([f"int_le({2**30},x)", f"int_lin_eq([{2**40},-1],[x,y],0)"], "satisfy", "unknown"),
        ([f"int_le({2**31},x)", "int_times(x,x,y)"], "satisfy", "unknown"),
        ([f"int_lin_le([{2**60},-1],[n,x],0)"], "maximize n", "satisfied"),
        ([f"int_le({LIMIT},x)", "int_eq(y,0)", "int_eq(z,0)"], "satisfy", "satisfied"),
    ],
)
def test_a_verdict_that_rests_on_the_range_is_not_given(calls, goal, status):
    found, _, warnings = verdict(calls, goal, all_solutions=True)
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
        # What has no bound plays no part in these.
        (["int_times(x,x,y)", "int_times(y,x,z)", "int_ne(n,5)"], "maximize n", "optimal"),
        (["int_times(x,y,z)", "int_times(n,n,7)"], "satisfy", "unsatisfiable"),
        # Only several constraints together bound these.
        (
            ["int_times(x,x,y)", "int_lin_le([1,-9],[y,x],0)", "int_eq(z,0)"],
            "maximize y",
            "optimal",
        ),
        ([*DIAMOND, "int_times(x,y,z)"], "maximize z", "optimal"),
        ([*DIAMOND, "int_times(x,y,z)", "int_le(1000,z)"], "satisfy", "unsatisfiable"),
        (["int_lt(x,y)", "int_lt(y,x)", "int_times(x,y,z)"], "satisfy", "unsatisfiable"),
    ],
)
def test_a_verdict_that_does_not_is_given(calls, goal, status):
    found, _, warnings = verdict(calls, goal)
    assert (found, warnings) == (status, [])


@pytest.mark.parametrize(
    ("rows", "goal", "status"),
    [
        ([("le", [-1e-9], "n", -1e10)], "minimize k", "unknown"),
        ([("le", [1e-9], "n", -1e10)], "maximize k", "unknown"),
        ([("eq", [1e-9], "n", 1e10)], "satisfy", "unknown"),
        ([("le", [1e-9], "n", 1e10)], "maximize k", "satisfied"),
        ([("le", [-1], "x", -1e19), ("le", [1, -1], "xn", 0)], "satisfy", "unknown"),
        ([("le", [1], "x", 9.5), ("le", [2, -1], "nx", 0)], "maximize k", "optimal"),
        (
            [("le", [1], "x", 0.7), ("le", [-1], "x", -0.2), ("eq", [1, -1], "nx", 0)],
            "satisfy",
            "unsatisfiable",
        ),
    ],
)
def test_a_float_of_an_integer_without_bounds(rows, goal, status):
    text = declare(k="int") + real("n") + real("x") + constrain("int2float(k,n)")
    run = solve(text + "".join(row(*one) for one in rows) + f"solve {goal};", time_limit=20_000)
    assert run.status.value == status
    is_open = status in ("unknown", "satisfied")
    assert bool(run.observer.warnings) == is_open and (run.bound is None or not is_open)


def test_a_stopped_search_gives_a_bound_only_if_it_holds_beyond_the_range():
    text = declare(n="0..5", x="int") + constrain("int_le(0,x)")
    search = "solve :: int_search([n],input_order,indomain_min,complete) maximize n;"
    for weight, bound in (7, 5), (2**60, None):
        call = constrain(f"int_lin_le([{weight},-1],[n,x],0)")
        assert solve(text + call + search, num_solutions=2).bound == bound


@pytest.mark.parametrize("has_arguments", [True, False])
def test_no_verdict_denies_a_planted_solution_beyond_the_range(has_arguments, seeds, monkeypatch):
    """Without the arguments from bounds, the search beyond the range has to decide alone."""
    if not has_arguments:
        monkeypatch.setattr(OpenEnds, "room", lambda _: -1)
    unknown = 0
    for seed in seeds(40):
        d = random.Random(seed)
        values = {"x": d.choice([1, -1]) * d.randint(2**31, 2**33), "y": d.randint(-9, 9)}
        calls = [f"int_le({values['x']},x)" if values["x"] > 0 else f"int_le(x,{values['x']})"]
        for name in "abcde":
            (p, u), (q, v) = d.choices(list(values.items()), k=2)
            choices = {
                f"int_times(x,x,{name})": values["x"] ** 2,
                f"int_times({p},{q},{name})": u * v,
                f"int_lin_eq([3,-{2**35},-1],[{p},{q},{name}],0)": 3 * u - 2**35 * v,
                f"int_abs({p},{name})": abs(u),
                f"int_max({p},{q},{name})": max(u, v),
                f"int_div({p},7,{name})": abs(u) // 7 * (1 if u > 0 else -1),
                f"int_pow_fixed({p},3,{name})": u**3,
            }
            call, values[name] = d.choice(list(choices.items()))
            calls += [call, f"int_le_reif({p},{name},{str(u <= values[name]).lower()})"]
        text = declare(**dict.fromkeys(values, "int")) + constrain(*calls) + "solve satisfy;"
        status = solve(text, Budget(20_000_000)).status.value
        assert status in ("satisfied", "unknown"), text
        unknown += status == "unknown"
    assert unknown > 10


def test_an_objective_may_be_a_boolean_of_a_clause():
    text = declare(x="int", a="bool", b="bool", cost="0..1") + constrain(
        "bool2int(a,cost)", "bool_clause([a,b],[])", "bool_xor(a,b)", "int_le_reif(x,3,b)"
    )
    run = solve(text + "solve maximize cost;")
    assert (run.status.value, run.best.objective) == ("optimal", 1)
