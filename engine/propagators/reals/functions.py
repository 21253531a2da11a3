"""The smooth functions of one real, each with what it takes to bound it on an interval."""

import math
from collections.abc import Callable
from math import ceil, inf, isqrt, pi
from typing import NamedTuple

from fzn_engine.propagators.reals.grid import cell, edge
from fzn_engine.propagators.reals.intervals import EMPTY, WHOLE, Interval, meet, outward, raised
from fzn_engine.rational import Fraction

FARTHEST_MARK = 1e6  # beyond this, the multiples of pi are not known well enough
HALVINGS = 62
UNDERFLOW = 1e-300
POSITIVE, UNIT = (0.0, inf), (-1.0, 1.0)


class Marks(NamedTuple):
    """A point, and if there is a period all that lie a multiple of it away."""

    first: float
    period: float = 0.0

    def between(self, low: float, high: float) -> list[float]:
        """The first two."""
        if not self.period:
            return [self.first] * (low < self.first < high)
        k = ceil((low - self.first) / self.period)
        points = (self.first + (k + i) * self.period for i in range(-1, 3))
        return [point for point in points if low < point < high][:2]


NOWHERE, AT_ZERO, SINE_PEAKS, SINE_ZEROS = Marks(inf), Marks(0.0), Marks(pi / 2, pi), Marks(0.0, pi)


def _only_at(x: int, value: int) -> Callable[[Fraction], Fraction | None]:
    return lambda argument: Fraction(value) if argument == x else None


class Function(NamedTuple):
    plain_value: Callable[[float], float]
    plain_slope: Callable[[float], float]
    exact: Callable[[Fraction], Fraction | None]  # the value, where it is rational
    domain: Interval = WHOLE  # with its ends, even where the value there is infinite
    values: Interval = WHOLE
    turns: Marks = NOWHERE  # where the slope changes its sign
    bends: Marks = NOWHERE  # where the curvature does
    poles: Marks = NOWHERE

    def value(self, x: float) -> float:
        """Within the domain. The limit stands for a value that is not finite."""
        try:
            return self.plain_value(x)
        except (OverflowError, ValueError):
            return inf if x > 0 or self.values[0] > -inf else -inf

    def slope(self, x: float) -> float:
        try:
            return self.plain_slope(x)
        except (OverflowError, ValueError, ZeroDivisionError):
            return math.nan

    def is_defined(self, x: Fraction | float) -> bool:
        low, high = self.domain
        return low < x < high or (x in self.domain and abs(self.value(float(x))) < inf)

    def image(self, argument: Interval) -> Interval:
        low, high = meet(argument, self.domain)
        if low > high or (low == high and not self.is_defined(low)):
            return EMPTY
        if self._is_lost(low, high):
            return self.values
        if self.bends.period and max(-low, high) > FARTHEST_MARK:
            # Only sine and cosine get here, and neither is steeper than 1.
            reach = (high - low) + 1e-12
            return meet(self.values, (self.value(low) - reach, self.value(low) + reach))
        values = [self.value(x) for x in (low, high, *self.turns.between(low, high))]
        return meet(self.values, outward(min(values) - UNDERFLOW, max(values) + UNDERFLOW))

    def _is_lost(self, low: float, high: float) -> bool:
        """Whether a periodic function may take any of its values."""
        if not self.bends.period:
            return False
        if not high - low < 2 * pi:
            return True
        if self.poles == NOWHERE:
            return False
        return max(-low, high) > FARTHEST_MARK or bool(self.poles.between(*outward(low, high)))

    def preimage(self, result: Interval, within: Interval) -> Interval:
        """Cut from each end of an interval as much as misses the result, found by halving."""
        low, high = meet(within, self.domain)
        if self._misses((low, high), result):
            return EMPTY
        low = self._last_miss(low, high, result)
        return low, self._last_miss(high, low, result)

    def _misses(self, argument: Interval, result: Interval) -> bool:
        low, high = meet(self.image(argument), result)
        return low > high

    def _last_miss(self, start: float, stop: float, result: Interval) -> float:
        near, far, last = cell(start), cell(stop), start
        if abs(start) < inf and not self._misses((start, start), result):
            return start
        for _ in range(HALVINGS):
            middle = (near + far) // 2
            if middle in (near, far):
                break
            point = edge(middle)
            if self._misses((min(start, point), max(start, point)), result):
                near, last = middle, point
            else:
                far = middle
        return last

    def curvature(self, low: float, high: float) -> int:
        """1 if it is convex between two points of its domain, -1 if concave, or else 0."""
        is_far = self.bends.period and max(-low, high) > FARTHEST_MARK
        if is_far or self._is_lost(low, high) or self.bends.between(low, high):
            return 0
        start = low if low > -inf else min(high, 0.0) - 1
        width = high - start if high < inf else 1 + abs(start)
        rise = self.slope(start + 0.9 * width) - self.slope(start + 0.1 * width)
        return (rise > 0) - (rise < 0)


def _exact_root(x: Fraction) -> Fraction | None:
    root = Fraction(isqrt(abs(x.numerator)), isqrt(x.denominator))
    return root if root * root == x else None


def _logarithm(value: Callable[[float], float], base: int) -> Function:
    def exact(x: Fraction) -> Fraction | None:
        whole = round(math.log(x.numerator, base) - math.log(x.denominator, base)) if x > 0 else 0
        return Fraction(whole) if Fraction(base) ** whole == x else None

    return Function(value, lambda x: 1 / (x * math.log(base)), exact, POSITIVE)


def exact_power(base: Fraction, exponent: Fraction) -> Fraction | None:
    """None unless it is rational, and soon found."""
    if exponent.denominator == 2 and (root := _exact_root(base)) is not None:
        base, exponent = root, 2 * exponent
    is_whole = exponent.denominator == 1 and abs(exponent) <= 1000 and (base != 0 or exponent >= 0)
    return base ** int(exponent) if is_whole else None


def power_function(exponent: Fraction) -> Function:
    """For an exponent that is not a whole number below 2."""
    p, is_whole = float(exponent), exponent.denominator == 1
    power = Function(
        lambda x: raised(x, p), lambda x: p * raised(x, p - 1), lambda x: exact_power(x, exponent)
    )
    if not is_whole:
        return power._replace(domain=POSITIVE, values=POSITIVE)
    if exponent % 2:
        return power._replace(bends=AT_ZERO)
    return power._replace(values=POSITIVE, turns=AT_ZERO)


def exponential(base: Fraction) -> Function:
    """For a base above 0, but not 1. A high power would multiply the error of a rounded base."""
    rate = math.log1p(base - 1) if 1 < 2 * base < 4 else math.log(base)
    return Function(
        lambda x: math.exp(rate * x),
        lambda x: rate * math.exp(rate * x),
        lambda x: exact_power(base, x),
        values=POSITIVE,
    )


def _arc_slope(x: float) -> float:
    return 1 / math.sqrt((1 - x) * (1 + x))


ODD = _only_at(0, 0)
SQUARE = power_function(Fraction(2))
FUNCTIONS = {
    "sqrt": Function(math.sqrt, lambda x: 0.5 / math.sqrt(x), _exact_root, POSITIVE, POSITIVE),
    "exp": Function(math.exp, math.exp, _only_at(0, 1), values=POSITIVE),
    "ln": Function(math.log, lambda x: 1 / x, _only_at(1, 0), POSITIVE),
    "log2": _logarithm(math.log2, 2),
    "log10": _logarithm(math.log10, 10),
    "sin": Function(math.sin, math.cos, ODD, WHOLE, UNIT, SINE_PEAKS, SINE_ZEROS),
    "cos": Function(
        math.cos, lambda x: -math.sin(x), _only_at(0, 1), WHOLE, UNIT, SINE_ZEROS, SINE_PEAKS
    ),
    "tan": Function(math.tan, lambda x: math.cos(x) ** -2, ODD, bends=SINE_ZEROS, poles=SINE_PEAKS),
    "asin": Function(math.asin, _arc_slope, ODD, UNIT, bends=AT_ZERO),
    "acos": Function(math.acos, lambda x: -_arc_slope(x), _only_at(1, 0), UNIT, bends=AT_ZERO),
    "atan": Function(math.atan, lambda x: 1 / (1 + x * x), ODD, bends=AT_ZERO),
    "sinh": Function(math.sinh, math.cosh, ODD, bends=AT_ZERO),
    "cosh": Function(math.cosh, math.sinh, _only_at(0, 1), values=(1.0, inf), turns=AT_ZERO),
    "tanh": Function(math.tanh, lambda x: math.cosh(x) ** -2, ODD, values=UNIT, bends=AT_ZERO),
    "asinh": Function(math.asinh, lambda x: 1 / math.hypot(1, x), ODD, bends=AT_ZERO),
    "acosh": Function(
        math.acosh, lambda x: 1 / math.sqrt((x - 1) * (x + 1)), _only_at(1, 0), (1.0, inf)
    ),
    "atanh": Function(math.atanh, lambda x: 1 / ((1 - x) * (1 + x)), ODD, UNIT, bends=AT_ZERO),
}
