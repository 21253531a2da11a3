"""Rational rows, and the same as a sparse matrix of doubles."""

from math import inf, nextafter
from typing import TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from fzn_engine.arrays import Doubles, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.lp.rows import Rows
from fzn_engine.propagators.reals.system import Row
from fzn_engine.rational import ONE, ZERO, Fraction, double

Vector: TypeAlias = NDArray[np.float64]
Places: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]


def near(number: Fraction) -> float:
    """A double that is an integer only if the number is one, as `Rows` needs."""
    value = double(number)
    if value.is_integer() and number.denominator != 1 and abs(value) < 2.0**52:
        return nextafter(value, inf if number > value else -inf)
    return value


def costs_of(rows: list[Row], objective: int) -> Row:
    """Terms that exceed a side by the objective. Its equation guides the simplex better than it."""
    column, sign = objective >> 1, -ONE if objective & 1 else ONE
    for row in rows:
        if (
            column in row.terms
            and row.relation == "="
            and row.switch == NONE
            and len(row.terms) > 1
        ):
            factor = -sign / row.terms[column]
            terms = {
                x: w if factor == 1 else factor * w for x, w in row.terms.items() if x != column
            }
            return Row(terms, "=", factor * row.side)
    return Row({column: sign} if objective != NONE else {}, "=", ZERO)


class RowTable:
    def __init__(self, rows: list[Row], width: int) -> None:
        self.rows = rows
        self.width = width
        self.height = len(rows)
        lengths = np.array([len(row.terms) for row in rows], np.int64)
        self.starts: list[int] = [0, *np.cumsum(lengths).tolist()]
        self.owners: Places = np.repeat(np.arange(len(rows)), lengths)
        self.columns: Places = np.array([x for row in rows for x in row.terms], np.int64)
        self.weights: Vector = np.array([near(w) for row in rows for w in row.terms.values()])
        self.most: Vector = np.array([near(row.side) for row in rows])
        self.is_equation: Mask = np.array([row.relation == "=" for row in rows], bool)
        self.is_strict: Mask = np.array([row.relation == "<" for row in rows], bool)

    def write(self, rows: Rows, first_column: int) -> None:
        weights, columns = cast(Doubles, self.weights.data), longs_of(self.columns + first_column)
        least = np.where(self.is_equation, self.most, -inf)
        for start, end, *sides in zip(
            self.starts, self.starts[1:], least.tolist(), self.most.tolist()
        ):
            rows.add_terms(weights, columns, start, end)
            rows.close(*sides)

    def by_row(self, entries: Vector) -> Vector:
        return np.bincount(self.owners, entries, self.height).astype(float, copy=False)

    def by_column(self, entries: Vector) -> Vector:
        return np.bincount(self.columns, entries, self.width).astype(float, copy=False)

    def largest(self, entries: Vector) -> Vector:
        """The size of each row's largest."""
        sizes = np.zeros(self.height)
        np.maximum.at(sizes, self.owners, np.abs(entries))
        return sizes

    def excess(self, point: Vector) -> Vector:
        """By how much each row passes its side, as a part of its largest number or of 1."""
        with np.errstate(all="ignore"):
            terms = self.weights * point[self.columns]
            sizes = np.maximum(np.maximum(1.0, np.abs(self.most)), self.largest(terms))
            return np.asarray((self.by_row(terms) - self.most) / sizes)

    def violations(self, point: Vector) -> Vector:
        excess = self.excess(point)
        return np.where(self.is_equation, np.abs(excess), excess)
