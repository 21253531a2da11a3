"""Floats that integers define, against enumeration in exact fractions."""

import operator
import random
from fractions import Fraction
from itertools import combinations, product

import pytest
from float_models import floats, linked, number, row, whole
from helpers import all_solutions, posted, solve, translate

RELATIONS = {"eq": operator.eq, "ne": operator.ne, "le": operator.le, "lt": operator.lt}
NUMBERS = [Fraction(n, d) for n in (-7, -1, 1, 2, 3) for d in (1, 10, 3, 4, 7)]
PIECES = {"times": operator.mul, "min": min, "max": max, "plus": operator.add}


def draw(seed):
    """A model's text without its goal, and the values of its floats in each solution."""
    d = random.Random(seed)
    table, power = d.choices(NUMBERS, k=3), d.choice([0, 1, 2, 3])
    piece, divisor = d.choice(list(PIECES)), d.choice(NUMBERS)
    weights, side = d.choices(NUMBERS, k=2), d.choice(NUMBERS)
    text = whole("a", -2, 3) + whole("b", 1, 3) + "var bool: t :: output_var;\n"
    text += "".join(f"var float: {name};\n" for name in "uvwxyz") + linked("ab")
    text += row("eq", [*weights, -1], "abu", side)
    text += f"""constraint array_float_element(ib,{floats(table)},v); constraint float_abs(u,w);
        constraint float_{piece}(w,v,x); constraint float_pow(u,{power}.0,y);
        constraint float_div(x,{number(divisor)},z);"""
    points = {}
    for a, b in product(range(-2, 4), range(1, 4)):
        u = weights[0] * a + weights[1] * b - side
        x = PIECES[piece](abs(u), table[b - 1])
        points[a, b] = {"u": u, "v": table[b - 1], "x": x, "y": u**power, "z": x / divisor}
    tests = []
    for condition in (None, "t"):
        name, relation = d.choice("uvxz"), d.choice(list(RELATIONS))
        limit = d.choice(list(points.values()))[name]  # so that some solution lies right on it
        limit = limit if limit.denominator < 500 else Fraction(1)
        text += row(relation, [1], [name], limit, condition)
        tests.append(lambda point, n=name, r=relation, v=limit: RELATIONS[r](point[n], v))
    return text, {(*key, tests[1](p)): p for key, p in points.items() if tests[0](p)}


def test_nothing_is_lost_and_nothing_is_continuous(seeds):
    for seed in seeds(60):
        text, solutions = draw(seed)
        assert translate(text + "solve satisfy;").posting.system is None, text
        # The checker sees thirds only as rounded, so it cannot judge a strict comparison of them.
        assert all_solutions(text + "solve satisfy;", check=False) == sorted(solutions), text
        if solutions:
            run = solve(text + "solve maximize y;", check=False)
            best = float(max(point["y"] for point in solutions.values()))
            assert (run.status.value, run.best.objective, run.bound) == ("optimal", best, best), (
                text
            )


@pytest.mark.parametrize(
    ("weight", "relation", "side", "values"),
    [
        ("0.1", "le", "0.3", [0, 1, 2, 3]),
        ("0.1", "lt", "0.3", [0, 1, 2]),
        ("0.1", "lt", "0.30000000000000004", [0, 1, 2, 3]),
        ("0.3333333333333333", "eq", "1.0", [3]),
        ("0.6000000000000001", "eq", "3.0", [5]),
        ("0.413265306122449", "le", f"{3 * 81 / 196!r}", [0, 1, 2, 3]),
        ("1.0", "le", "0.9999999999999999", [0]),
        ("1e-200", "le", "2e-200", [0, 1, 2]),
        ("1e300", "lt", "1e-300", [0]),
    ],
)
def test_a_constant_is_read_as_it_was_meant(weight, relation, side, values):
    text = (
        whole("a", 0, 5) + linked("a") + f"constraint float_lin_{relation}([{weight}],[a],{side});"
    )
    assert all_solutions(text + "solve satisfy;") == [(value,) for value in values]


def test_a_row_too_long_for_the_engine_is_exact_too():
    text = whole("a", 0, 2) + whole("b", 0, 2) + linked("ab") + row("lt", [1, 1e-30], "ab", 1)
    text += row("le", [-1, 1e-30], "ab", 0)
    assert all_solutions(text + "solve satisfy;") == [(0, 0)]


def test_an_objective_with_long_constants_is_rounded_within_the_gap(seeds):
    for seed in seeds(10):
        d = random.Random(seed)
        table, weights = [d.uniform(-900, 900) for _ in range(4)], [d.uniform(-1, 1) for _ in "ab"]
        text = whole("a", 1, 4) + whole("b", 1, 4) + "var float: u; var float: v; var float: cost;"
        text += linked("ab") + "constraint int_lt(ia,ib);"
        text += "".join(
            f"constraint array_float_element(i{i},{floats(table)},{x});" for i, x in ("au", "bv")
        )
        text += row("eq", [*weights, 1, -2.5, -1], [*"abuv", "cost"], 0)
        costs = sorted(
            weights[0] * a + weights[1] * b + table[a - 1] - 2.5 * table[b - 1]
            for a, b in combinations(range(1, 5), 2)
        )
        run = solve(text + "solve minimize cost;")
        assert posted(run).posting.system is None and run.status.value == "optimal"
        assert run.bound <= costs[0] == pytest.approx(run.best.objective, abs=1e-6, rel=0)
        # A bound that the rounding could cross keeps the constants as they are.
        run = solve(text + f"constraint float_le({costs[0] + 1e-4},cost); solve minimize cost;")
        assert run.best.objective == pytest.approx(costs[1], rel=2e-6)
