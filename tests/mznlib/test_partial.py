"""Partial float functions and `!=`, as MiniZinc passes them on."""

import math
import re
from itertools import product

import pytest

FUNCTIONS = {
    **{name: getattr(math, name) for name in ("log2", "log10", "asin", "acos", "acosh", "atanh")},
    "ln": math.log,
}
CALLS = {f"{name}({{x}})": function for name, function in FUNCTIONS.items()} | {
    "pow({x}, 0.5)": lambda x: math.pow(x, 0.5),
    "pow({x}, -1.0)": lambda x: math.pow(x, -1),
    "pow({x}, n / 2)": lambda x: math.pow(x, x),
    "max(2 * abs(ln({x})) + 1, 0.1) - 1": lambda x: 2 * abs(math.log(x)),
    "n * sin(ln({x}))": lambda x: 2 * x * math.sin(math.log(x)),
    "floor(log2({x}))": lambda x: math.floor(math.log2(x)),
    "ln(ln({x}))": lambda x: math.log(math.log(x)),
}
# When each holds, given `b` and the value, which is None where there is none.
CONTEXTS = {
    "{f} <= 0.6": lambda b, v: v is not None and v <= 0.6,
    "b -> {f} >= 0.3": lambda b, v: not b or (v is not None and v >= 0.3),
    "b <-> {f} != 0": lambda b, v: b == (v is not None and v != 0),
    "(if b then {f} else 0 endif) <= 0.6": lambda b, v: not b or (v is not None and v <= 0.6),
}


def value_of(function, x):
    try:
        return function(x)
    except ValueError:
        return None


def listed(minizinc, constraint):
    output = minizinc(f"var -4..6: n; var bool: b; constraint {constraint};", "-a")
    assert "=====" in output and "UNKNOWN" not in output, constraint
    return sorted((int(n), b == "true") for n, b in re.findall(r"n = (.*);\nb = (.*);", output))


def expected(rule, function):
    pairs = product(range(-4, 7), [False, True])
    return [(n, b) for n, b in pairs if rule(b, value_of(function, n))]


@pytest.mark.parametrize("call", CALLS)
def test_a_function_restricts_a_float_only_where_it_is_used(call, minizinc):
    for context, rule in CONTEXTS.items():
        constraint = context.format(f=call.format(x="n / 2"))
        assert listed(minizinc, constraint) == expected(rule, lambda n: CALLS[call](n / 2)), context


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_of_an_integer_has_its_meaning_under_a_negation_too(name, minizinc):
    negated = {"{f} >= 0.3 -> b": lambda b, v: b or v is None or v < 0.3}
    for context, rule in (CONTEXTS | negated).items():
        constraint = context.format(f=f"{name}(n)")
        assert listed(minizinc, constraint) == expected(rule, FUNCTIONS[name]), context


def test_a_bound_at_the_top_is_not_lost_beside_a_use_under_a_condition(minizinc):
    constraint = "abs(ln(n / 2)) <= 0.5 /\\ (b -> abs(ln(n / 2)) >= 0.1)"
    assert listed(minizinc, constraint) == [(2, False), (3, False), (3, True)]


def test_a_continuous_argument_may_leave_the_domain(minizinc):
    model = """var -2.0..5.0: x; constraint x >= 1 \\/ x <= -1;
        solve minimize (if x > 0 then x * ln(x) else x + 1 endif);"""
    assert minizinc(model) == "x = -2.0;\n----------\n==========\n"


@pytest.mark.parametrize("value", ["2.0", "0.0", "-9.5", "0.1", "1 / 3", "1700000000.5"])
def test_a_float_that_must_differ_from_its_only_value(value, minizinc):
    model = f"""float: c = {value}; var c - 8..c + 8: x; var -99.0..99.0: y;
        constraint x + y = c /\\ x - y = c /\\ x != c;"""
    assert minizinc(model) == "=====UNSATISFIABLE=====\n"
