"""Vectors of about 32 digits: each number is a double, and a second for what that leaves out."""

from collections.abc import Iterable
from itertools import pairwise
from math import fsum, inf
from typing import NamedTuple

import numpy as np

from fzn_engine.lp.reals.table import Mask, RowTable, Vector
from fzn_engine.rational import Bound, Fraction, double

FIRST_HALF = ~np.int64(2**27 - 1)  # of a double's bits; the product of two halves is exact


class Pairs(NamedTuple):
    high: Vector
    low: Vector

    def plus(self, other: Vector) -> "Pairs":
        total = _exact_sum(self.high, other)
        return _exact_sum(total.high, total.low + self.low)

    def minus(self, other: "Pairs") -> Vector:
        return (self.high - other.high) + (self.low - other.low)

    def replaced(self, places: Mask, other: "Pairs") -> "Pairs":
        return Pairs(np.where(places, other.high, self.high), np.where(places, other.low, self.low))


def _exact_sum(first: Vector, second: Vector) -> Pairs:
    """Knuth's."""
    total = first + second
    part = total - first
    return Pairs(total, (first - (total - part)) + (second - part))


def _pair(number: Bound) -> tuple[float, float]:
    high = double(number)
    if not isinstance(number, Fraction) or abs(high) == inf:
        return high, 0.0
    top, bottom = high.as_integer_ratio()
    rest = number.numerator * bottom - top * number.denominator
    return high, rest / (number.denominator * bottom)


def pairs_of(numbers: Iterable[Bound]) -> Pairs:
    return Pairs(*np.array(list(map(_pair, numbers)), float).reshape(-1, 2).T.copy())


def _halves(values: Vector) -> tuple[Vector, Vector]:
    first = (values.view(np.int64) & FIRST_HALF).view(np.float64)
    return first, values - first


def slacks_of(table: RowTable, weights: Pairs, sides: Pairs, point: Pairs) -> Vector:
    """Each row's side less its terms. It is no number if they overflow."""
    high, low = point.high[table.columns], point.low[table.columns]
    parts = [w * x for w in _halves(weights.high) for x in _halves(high)]
    parts.append(weights.low * high + weights.high * low)
    terms = -np.stack(parts, 1).ravel()
    if not np.abs(terms).sum() + np.abs(sides.high).sum() < inf:
        return np.full(table.height, np.nan)
    flat, count = terms.tolist(), len(parts)
    rows = zip(sides.high.tolist(), sides.low.tolist(), pairwise(table.starts))
    return np.array(
        [fsum([a, b, *flat[count * start : count * end]]) for a, b, (start, end) in rows]
    )
