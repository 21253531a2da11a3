"""Random nonlinear models with a planted solution, and some whose answers are known."""

import math
import random
from collections import Counter

import pytest
from float_models import linked, number, real, row, whole
from helpers import Budget, all_solutions, solve

from fzn_solve.checker.floats import FUNCTIONS

BINARY = ["times", "times", "times", "div", "pow", "min", "max"]


def planted(seed):
    """The text, and the cost of the planted solution."""
    d = random.Random(seed)
    values = {"n": d.randint(-2, 3)} | {name: round(d.uniform(-2, 3), 2) for name in "xyz"}
    text, calls = whole("n", -2, 3), linked("n")
    text += "".join(
        real(x, values[x] - d.uniform(0.1, 3), values[x] + d.uniform(0.1, 3)) for x in "xyz"
    )
    while len(values) < 9:
        name = d.choice(d.choice([BINARY, list(FUNCTIONS)]))
        arguments = d.choices(list(values), k=2 if name in BINARY else 1)
        if name == "pow" and d.random() < 0.7:
            arguments[1] = number(d.choice([2, 3, -1, -2, 0.5, 1.5]))
        try:
            value = FUNCTIONS[name](*(values[x] if x in values else float(x) for x in arguments))
        except (ValueError, ZeroDivisionError, OverflowError):
            continue
        if abs(value) < 50:
            result = f"v{len(values)}"
            values[result] = value
            text += real(result, -60, 60)
            calls += f"constraint float_{name}({','.join(arguments)},{result});\n"
    for _ in range(d.randint(1, 4)):
        names, weights = d.sample(list(values), 3), [d.randint(-20, 20) / 10 for _ in range(3)]
        total = sum(weight * values[x] for weight, x in zip(weights, names))
        calls += row("le", weights, names, total + d.choice([1e-7, 0.5]))
        calls += row("le", [-w for w in weights], names, -total + d.choice([1e-7, 0.5, 5]))
    costs = [d.randint(-10, 10) / 10 for _ in values]
    calls += row("eq", [*costs, -1], [*values, "cost"], 0)
    return text + real("cost") + calls, sum(c * v for c, v in zip(costs, values.values()))


def test_a_planted_solution_is_never_refuted(seeds):
    statuses = Counter()
    for seed in seeds(25):
        text, cost = planted(seed)
        goal = ["satisfy", "minimize cost", "maximize cost"][seed % 3]
        options = {"heuristic": "vsids"} if seed % 4 == 0 else {}
        run = solve(text + f"solve {goal};", Budget(40_000_000), **options)
        assert run.status.value != "unsatisfiable", (seed, text)
        if run.bound is not None:
            assert (run.bound - cost) * (1 if "min" in goal else -1) <= 1e-9, (seed, text)
        statuses[run.status.value == ("satisfied" if goal == "satisfy" else "optimal")] += 1
    assert statuses[True] >= 4 * statuses[False], statuses


def test_a_result_stays_on_its_side_of_a_steep_end():
    """The solution once had `acos(1.0) = -1e-17`, which `solve` checks for."""
    text, cost = planted(5087)
    assert solve(text + "solve maximize cost;", Budget(40_000_000)).best.objective >= cost


def model(calls, goal="satisfy", **bounds):
    text = "".join(real(name, *bounds.get(name, ())) for name in "xyz")
    return text + "".join(f"constraint float_{call};" for call in calls.split()) + f"solve {goal};"


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (model("times(x,x,y) lin_eq([1.0,-2.0,-1.0],[y,x,z],0.0)", "minimize z"), -1),
        (model("exp(x,y) lin_eq([1.0,-1.0,-1.0],[y,x,z],0.0)", "minimize z"), 1),
        (model("sin(x,y) times(x,y,z)", "minimize z", x=(0, 12)), -11.040708),
        (model("ln(x,y) div(y,x,z)", "maximize z", x=(0, 50)), 1 / math.e),
        (model("pow(x,x,z)", "minimize z", x=(0.01, 2)), math.e ** (-1 / math.e)),
        (model("times(x,y,z) lin_lt([1.0,1.0],[x,y],2.0)", "maximize z", x=(0, 5), y=(0, 5)), 1),
        (model("lin_eq([3.0,-1.0],[x,y],6.0) times(x,y,z)", "minimize z"), -3),
        (model("lt(1.5,x)", "minimize x"), 1.5),
    ],
)
def test_known_optima(text, optimum):
    run = solve(text, Budget(500_000_000))
    assert run.status.value == "optimal"
    assert run.best.objective == pytest.approx(optimum, rel=3e-6)


@pytest.mark.parametrize(
    "text",
    [
        model("times(x,x,-1.0)"),
        model("sqrt(x,y) lt(x,0.0)"),
        model("ln(x,y) le(x,-1.0)"),
        model("div(x,0.0,y)"),
        model("div(x,y,z) eq(y,0.0)"),
        model("div(x,y,z) lin_eq([1.0,1.0],[x,y],1.0) lin_eq([1.0,-1.0],[x,y],1.0)"),
        model("pow(x,0.5,y)", x=(-2, -1)),
        model("asin(x,y) le(1.5,x)"),
        model("sin(x,y) cos(x,z) lin_eq([1.0,1.0],[y,z],1.42)", x=(-9, 9)),
        model("sqrt(4.0,y) lt(y,2.0)"),
        model("lt(x,y) lt(y,z) le(z,x)"),
    ],
)
def test_what_is_unsatisfiable_is_proved_so(text):
    assert solve(text, Budget(500_000_000)).status.value == "unsatisfiable"


@pytest.mark.parametrize(
    "text",
    [
        model("pow(x,y,z)", x=(-1e9, None), y=(-0.9, None)),
        model("div(0.002,y,z) tan(y,x)", y=(-0.003, None)),
    ],
)
def test_a_solution_is_found_away_from_where_a_curve_is_steep(text):
    assert solve(text, Budget(100_000_000)).status.value == "satisfied"


def test_what_cannot_be_certified_is_not_claimed():
    """Both sides are the same irrational number, which no interval can show."""
    run = solve(model("sqrt(2.0,x) pow(2.0,0.5,y) lt(x,y)"))
    assert run.status.value == "unknown"
    assert "nothing is proved" in run.observer.warnings[0]


@pytest.mark.parametrize(
    ("call", "values"),
    [
        ("ln(x,y)", [1, 2]),
        ("sqrt(x,y)", [0, 1, 2]),
        ("atanh(x,y)", [-1, 0, 1]),
        ("acosh(x,y)", [2]),
        ("div(1.0,x,y)", [-2, -1, 1, 2]),
        ("pow(x,-0.5,y)", [1, 2]),
        ("pow(x,x,y)", [-2, 0, 1, 2]),
    ],
)
def test_an_argument_outside_the_domain_is_no_solution(call, values):
    text = (
        whole("n", -2, 2)
        + "var float: x; var float: y;"
        + linked("n")
        + row("eq", [1, -2], "nx", 0)
    )
    assert all_solutions(text + f"constraint float_{call}; solve satisfy;") == [
        (n,) for n in values
    ]


def test_a_wide_domain_is_no_ray():
    text = f"var 0..{2**60}: k; var float: n; constraint int2float(k,n);" + real("x")
    run = solve(text + row("le", [1, -1], "nx", 0) + "solve maximize k;", Budget(200_000_000))
    assert run.status.value != "unbounded"
