"""What each float builtin means, within a tolerance. Strict comparisons have none."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from fzn_parser.floats import float_ranges

OPPOSITES = {"eq": "ne", "ne": "eq", "le": "gt", "lt": "ge"}
UNARY = "sqrt exp log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in UNARY.split()},
    **{"ln": math.log, "abs": abs, "max": max, "min": min, "pow": math.pow},
    **{"times": operator.mul, "div": operator.truediv},
}


def is_about_floats(predicate: str) -> bool:
    return "float" in predicate


def _compares(terms: Sequence[tuple[float, ...]], relation: str, tolerance: float) -> bool:
    """A sum of products with 0, where each number is the decimal that it prints as."""
    values = [Fraction(repr(a)) * Fraction(repr(b)) for a, b in terms]
    total = sum(values, Fraction(0))
    slack = Fraction(tolerance) * max([Fraction(1), *(abs(value) for value in values)])
    inexact = {"eq": abs(total) <= slack, "le": total <= slack, "ge": -total <= slack}
    return (inexact | {"ne": total != 0, "lt": total < 0, "gt": total > 0})[relation]


def _is_near(x: float, y: float, tolerance: float) -> bool:
    return math.isclose(x, y, rel_tol=tolerance, abs_tol=tolerance)


def is_within(x: float, ranges: list[tuple[float, float]], tolerance: float) -> bool:
    return any(
        low <= high and _is_near(x, min(high, max(low, x)), tolerance) for low, high in ranges
    )


def float_holds(predicate: str, values: list[Any], tolerance: float) -> bool:
    words, wanted = predicate.split("_"), True
    if words[-1] in ("reif", "imp"):
        *values, wanted = values
        if words.pop() == "imp" and not wanted:
            return True
    if words[-1] not in OPPOSITES:
        return _function_holds(words, values, tolerance)
    sides = [*zip(*values[:2]), (-1, values[2])] if "lin" in words else [*zip((1, -1), values)]
    return _compares(sides, words[-1] if wanted else OPPOSITES[words[-1]], tolerance)


def _function_holds(words: list[str], values: list[Any], tolerance: float) -> bool:
    match words, values:
        case ["int2float"], [x, y]:
            return _is_near(x, y, tolerance)
        case ["float", "plus"], [x, y, z]:
            return _compares([(1, x), (1, y), (-1, z)], "eq", tolerance)
        case ["float", "in"], [x, low, high]:
            return is_within(x, [(low, high)], tolerance)
        case ["float", "dom"], [x, ends]:
            return is_within(x, list(zip(ends[::2], ends[1::2])), tolerance)
        case ["float", "set", "in"], [x, text]:
            return is_within(x, float_ranges(text), tolerance)
        case [*_, "element"], [index, xs, result]:
            return 1 <= index <= len(xs) and _is_near(xs[index - 1], result, tolerance)
        case ["array", "float", kind], [result, xs]:
            return bool(xs) and _is_near(FUNCTIONS[kind[:3]](xs), result, tolerance)
    try:
        return _is_near(FUNCTIONS[words[1]](*values[:-1]), values[-1], tolerance)
    except (ValueError, ZeroDivisionError, OverflowError):
        return False
