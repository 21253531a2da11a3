"""Linear and mixed models against HiGHS, and their logic against exact elimination."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from float_models import real, row
from helpers import Budget, solve
from mixed_models import Program
from runs import Harrier

SEARCHES = [
    {},
    {},
    {"heuristic": "vsids"},
    {"heuristic": "dom", "lookback": "cbj"},
    {"presolve": "off"},
]


@pytest.mark.parametrize("integer_count", [0, 4])
def test_programs_agree_with_highs(integer_count, seeds):
    seen = set()
    for seed in [*seeds(60), 1021, 1104]:  # in those two, wide columns need an exact sum
        program = Program(seed, integer_count)
        status, value = program.answer()
        run = solve(program.text(), **SEARCHES[seed % len(SEARCHES)])
        assert run.status.value == status, (seed, run.observer.warnings)
        if status == "optimal":
            assert run.best.objective == pytest.approx(value, rel=3e-6, abs=1e-5), seed
            assert program.sign * (run.bound - value) <= 1e-5 * max(1, abs(value)), seed
        seen.add(status)
    assert seen == {"optimal", "unsatisfiable", "unbounded"}


def has_point(rows, count):
    """By Fourier and Motzkin. A row is its weights, its side, and whether it is strict."""
    for x in range(count):
        above, below = [r for r in rows if r[0][x] > 0], [r for r in rows if r[0][x] < 0]
        rows = {r for r in rows if not r[0][x]}
        for (a, s, p), (b, t, q) in product(above, below):
            weights = tuple(u / a[x] - v / b[x] for u, v in zip(a, b))
            rows.add((weights, s / a[x] - t / b[x], p or q))
    return all(side > 0 if is_strict else side >= 0 for _, side, is_strict in rows)


def cases(relation, weights, side, holds):
    """The ways in which a comparison can hold, or fail."""
    opposite = tuple(-w for w in weights), -side
    if relation in ("le", "lt"):
        return [[(weights, side, relation == "lt") if holds else (*opposite, relation == "le")]]
    if holds == (relation == "eq"):
        return [[(weights, side, False), (*opposite, False)]]
    return [[(weights, side, True)], [(*opposite, True)]]


def test_reified_comparisons_lose_no_case_and_invent_none(seeds):
    """Few and small numbers make many cases turn on whether a comparison is strict."""
    for seed in seeds(30):
        d, names = random.Random(seed), ["x", "y"]
        numbers = [Fraction(n, 10) for n in (-10, -3, 0, 0, 1, 3, 10, 10)]
        rows = [
            (d.choice(["le", "lt", "eq", "ne"]), tuple(d.choices(numbers, k=2)), d.choice(numbers))
            for _ in range(4)
        ]
        box = [(tuple(map(Fraction, ws)), Fraction(1), False) for ws in [(1, 0), (-1, 0)]]
        box *= d.randint(0, 1)
        text = f"var {'-1.0..1.0' if box else 'float'}: x; var float: y;\n"
        text += "".join(f"var bool: b{i} :: output_var;\n" for i in range(4))
        text += "".join(row(r, ws, names, side, f"b{i}") for i, (r, ws, side) in enumerate(rows))
        expected = [
            truths
            for truths in product([False, True], repeat=4)
            if any(
                has_point(sum(way, box), 2)
                for way in product(*(cases(*one, holds) for one, holds in zip(rows, truths)))
            )
        ]
        run = solve(text + "solve satisfy;", all_solutions=True, **SEARCHES[seed % len(SEARCHES)])
        assert (run.status.value, sorted(run.observer.solutions)) == ("all solutions", expected), (
            text
        )


def test_pieces_agree_with_a_search_of_their_corners(seeds):
    """A sum of such pieces has an optimum where each variable is at a constant of the model."""
    for seed in seeds(20):
        d = random.Random(seed)
        a, b, c = (d.randint(-4, 4) / 2 for _ in range(3))
        weights = [d.randint(-5, 5) / 2 for _ in range(5)]
        text = real("x", -2, 2) + real("y", -2, 2) + "var 1..3: i;\n"
        text += "".join(real(name) for name in ["p", "q", "r", "s", "cost"])
        text += f"""constraint float_abs(x,p); constraint float_min(x,y,q);
            constraint array_float_maximum(r,[x,y,{a}]);
            constraint array_var_float_element(i,[p,{b},r],s); constraint float_le({c},s);"""
        text += row("eq", [*weights, -1], [*"xpqrs", "cost"], 0)
        grid = [k / 2 for k in range(-4, 5)]
        costs = [
            np.dot(weights, [x, abs(x), min(x, y), max(x, y, a), s])
            for x, y in product(grid, grid)
            for s in (abs(x), b, max(x, y, a))
            if s >= c
        ]
        run = solve(text + "solve minimize cost;", **SEARCHES[seed % len(SEARCHES)])
        assert run.status.value == "optimal", text
        assert run.best.objective == pytest.approx(min(costs), abs=1e-4), text


@pytest.mark.parametrize("presolve", ["on", "off"])
def test_an_integer_row_with_a_constant_beyond_the_range_beside_a_float(presolve):
    text = real("x", 0, 1) + f"var {2**61 - 5}..{2**61}: far; var 0..9: n :: output_var;"
    text += f"constraint int_lin_eq([-1,3],[n,far],{3 * 2**61 - 7});solve maximize n;"
    assert solve(text, presolve=presolve).best.objective == 7


def test_a_conditional_row_with_the_largest_weight():
    text = real("x", 0, 5) + real("y", 0, 5) + "var bool: b;"
    text += row("le", [1.7e308, 1], "xy", 2, "b") + row("le", [1, 1], "xy", 7)
    assert solve(text + "solve maximize y;").best.objective == pytest.approx(5)


@pytest.mark.parametrize("weight", [5e-324, 1e-300, 1e300, 1.7e308])
@pytest.mark.parametrize("side", [-6, -1e300])
def test_weights_at_the_ends_of_the_doubles_give_no_error(weight, side):
    text = real("x", -6, 9) + real("y", -6, 9) + "var bool: b;"
    text += row("le", [weight], "x", side, "b") + row("ne", [weight, -2.5], "xy", side)
    run = solve(text + "solve minimize y;", Budget(20_000_000))
    assert run.best.objective == pytest.approx(-6, abs=1e-4)


@pytest.mark.parametrize("weight", [1e15, -1e15, 1e12, 3e9])
@pytest.mark.parametrize(("unit", "zero"), [(7.0, 4), (-0.5, 3), (1.0, -2), (0.25, 10**6)])
@pytest.mark.parametrize("goal", ["satisfy", "maximize y"])
def test_a_heavy_term_that_is_zero_does_not_widen_the_tolerance(weight, unit, zero, goal):
    text = f"var {zero - 4}..{zero + 2}: n; var float: m; var float: heavy;"
    text += real("x", -6, 9.5) + real("y", -6, 9.5) + "constraint int2float(n,m);"
    text += row("eq", [unit, -1], ["m", "heavy"], unit * zero)
    text += row("eq", [weight, 0.75, -1.75], ["heavy", "x", "y"], -0.4375)
    x, y = solve(f"{text}solve {goal};").observer.solutions[-1]
    assert 0.75 * x - 1.75 * y == pytest.approx(-0.4375, abs=1e-5)
    assert goal == "satisfy" or y == pytest.approx(121 / 28)


@pytest.mark.filterwarnings("error")
def test_an_objective_whose_costs_all_underflow():
    text = real("x", 0, 1) + real("y", -1, 1) + row("eq", [4, 5e-324], "yx", 2)
    assert solve(text + "solve maximize y;").best.objective == pytest.approx(0.5)


def test_a_point_that_overflows_still_guides_the_branching():
    text = "var -3..9: n; var -2..3: a; var 0..3: c; var -8..12: p; var bool: b;"
    text += real("m") + real("q") + real("x", -6, 9.5) + real("y", -512, 512)
    text += "constraint int_times(a,c,p); constraint int2float(n,m); constraint int2float(p,q);"
    text += "constraint float_times(q,x,y);" + row("eq", [1], "x", 7.25)
    text += row("le", [1.7e308, -2.25], "ym", -12.25, "b")
    assert solve(text + "solve maximize m;", Harrier(2_000_000)).best.objective == 9
