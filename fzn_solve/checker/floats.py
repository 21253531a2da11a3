"""What each float builtin means, within a tolerance. Strict comparisons have none."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from fzn_parser.floats import float_ranges

LARGEST_VALUE = 100  # a value counts as no more in the tolerance, so that an offset hides nothing
ROUNDING = Fraction(1, 10**14)  # each term may be off by this part, or a millionth of the tolerance
OPPOSITES = {"eq": "ne", "ne": "eq", "le": "gt", "lt": "ge"}
UNARY = "sqrt exp log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in UNARY.split()},
    **{"ln": math.log, "abs": abs, "max": max, "min": min, "pow": math.pow},
    **{"times": operator.mul, "div": operator.truediv},
}


def is_about_floats(predicate: str) -> bool:
    return "float" in predicate


class Whole(float):
    """The value of an integer, which no rounding has touched."""


def _is_computed(number: float) -> bool:
    """Such a constant may stand for a simple fraction."""
    return abs(number) < 1e9 and float(f"{number:.12g}") != number


def _compares(terms: Sequence[tuple[float, ...]], relation: str, tolerance: float) -> bool:
    """A sum of weights times values with 0, where each number is the decimal that it prints as.

    The tolerance is a part of the largest term that is neither an integer's nor a constant.
    """
    total = largest = rounding = Fraction(0)
    for weight, value in terms:
        term = Fraction(repr(weight)) * Fraction(value if isinstance(value, Whole) else repr(value))
        is_exact = isinstance(value, int | Whole)
        total += term
        rounding += abs(term) if not is_exact or _is_computed(weight) else 0
        if not is_exact:
            largest = max(largest, abs(Fraction(weight)) * Fraction(min(abs(value), LARGEST_VALUE)))
    relative = max(ROUNDING * (tolerance > 0), Fraction(tolerance) / 10**6)
    slack = Fraction(tolerance) * largest + rounding * relative
    inexact = {"eq": abs(total) <= slack, "le": total <= slack, "ge": -total <= slack}
    return (inexact | {"ne": total != 0, "lt": total < 0, "gt": total > 0})[relation]


def _is_near(x: float, y: float, tolerance: float) -> bool:
    return abs(y) < math.inf and _compares([(1, float(x)), (-1, float(y))], "eq", tolerance)


def is_within(x: float, ranges: list[tuple[float, float]], tolerance: float) -> bool:
    return any(
        low <= high and _is_near(x, min(high, max(low, x)), tolerance) for low, high in ranges
    )


def float_holds(predicate: str, values: list[Any], tolerance: float) -> bool:
    words, wanted = predicate.removeprefix("fzs_").split("_"), True
    if words[-1] in ("reif", "imp"):
        *values, wanted = values
        if words.pop() == "imp" and not wanted:
            return True
    if words[-1] not in OPPOSITES:
        return _function_holds(words, values, tolerance * wanted) == wanted
    sides = [*zip(*values[:2]), (-values[2], 1)] if "lin" in words else [*zip((1, -1), values)]
    return _compares(sides, words[-1] if wanted else OPPOSITES[words[-1]], tolerance)


def value_of(name: str, arguments: Sequence[float]) -> float | None:
    """None where the function has none."""
    try:
        return FUNCTIONS[name](*arguments)
    except (ValueError, ZeroDivisionError, OverflowError):
        return None


def _rounds_to(way: str, x: float, n: int, tolerance: float) -> bool:
    if way == "round":
        sign, shift = -1 if x < 0 else 1, 0.5
    else:
        sign, shift = 1 if way == "floor" else -1, 0
    excess = [(sign, n), (-sign, x), (-shift, 1)]
    return _compares(excess, "le", tolerance) and _compares([*excess, (1, 1)], "gt", tolerance)


def _function_holds(words: list[str], values: list[Any], tolerance: float) -> bool:
    match words, values:
        case ["int2float"], [x, y]:
            return _is_near(x, y, tolerance)
        case ["float", "plus"], [x, y, z]:
            return _compares([(1, x), (1, y), (-1, z)], "eq", tolerance)
        case ["float", "floor" | "ceil" | "round" as way], [x, n]:
            return _rounds_to(way, x, n, tolerance)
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
    x, *others, result = values
    # The argument has been rounded too, which matters where the result is near 0.
    ways = (0, -float(ROUNDING), float(ROUNDING))
    exact, *beside = (value_of(words[1], [x * (1 + way), *others]) for way in ways)
    reach = [value for value in (exact, *beside) if value is not None]
    return exact is not None and is_within(result, [(min(reach), max(reach))], tolerance)
