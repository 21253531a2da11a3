"""Rational rows, and the same as a sparse matrix of doubles."""

from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fzn_engine.propagators.reals.system import Row
from fzn_engine.rational import double

Vector: TypeAlias = NDArray[np.float64]
Places: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]


class RowTable:
    def __init__(self, rows: list[Row], width: int) -> None:
        self.rows = rows
        self.width = width
        self.height = len(rows)
        lengths = np.array([len(row.terms) for row in rows], np.int64)
        self.starts: list[int] = [0, *np.cumsum(lengths).tolist()]
        self.owners: Places = np.repeat(np.arange(len(rows)), lengths)
        self.columns: Places = np.array([x for row in rows for x in row.terms], np.int64)
        self.weights: Vector = np.array([double(w) for row in rows for w in row.terms.values()])
        self.most: Vector = np.array([double(row.side) for row in rows])
        self.is_equation: Mask = np.array([row.relation == "=" for row in rows], bool)
        self.is_strict: Mask = np.array([row.relation == "<" for row in rows], bool)
        self.rewritten: set[int] = set()  # the rows whose doubles are their exact numbers

    def rewrite(self, row: int, weights: list[float], most: float) -> None:
        self.weights[self.starts[row] : self.starts[row + 1]] = weights
        self.most[row] = most
        self.rewritten.add(row)

    def exact(self, row: int) -> Row:
        if row not in self.rewritten:
            return self.rows[row]
        weights = self.weights[self.starts[row] : self.starts[row + 1]].tolist()
        terms = {x: Fraction(w) for x, w in zip(self.rows[row].terms, weights) if w}
        return Row(terms, "<=", Fraction(self.most[row]))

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
