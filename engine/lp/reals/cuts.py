"""Gomory's mixed-integer cuts, at the root. Only the integers' weights are rounded."""

from fractions import Fraction
from math import floor

import numpy as np

from fzn_engine.lp.constants import OPTIMAL
from fzn_engine.lp.reals.node import NodeRows
from fzn_engine.lp.reals.program import RealProgram
from fzn_engine.lp.reals.table import Vector
from fzn_engine.propagators.reals.system import Row

MOST_TRIES = 50
LEAST_FRACTION = 0.05
# Both sums are eased by this part of the sizes of all their terms, far more than rounding takes.
EASE = 1e-11
LEAST_WEIGHT = 1e-6  # as a part of the largest
LEAST_DEPTH = 1e-5


class MixedCuts:
    """For a program that has just been solved at the root."""

    def __init__(self, node: NodeRows, program: RealProgram) -> None:
        self.program = program
        self.table = table = node.table
        self.store = node.store
        self.low, self.high = node.at_root[::2], -node.at_root[1::2]
        self.sizes = np.maximum(np.abs(self.low), np.abs(self.high))
        self.is_whole = np.arange(table.width) >= node.sides.real_count
        self.is_usable = node.is_active

    def find(self) -> list[Row]:
        program = self.program
        if program.outcome != OPTIMAL:
            return []
        parts = program.point - np.floor(program.point)
        fractions = np.where(self.is_whole, np.minimum(parts, 1 - parts), 0.0)
        columns = np.argsort(-fractions, kind="stable")[:MOST_TRIES]
        sources = (program.tableau_multipliers(x) for x in columns if fractions[x] > LEAST_FRACTION)
        return list(filter(None, map(self._cut, sources)))

    def _sum(self, multipliers: Vector) -> tuple[Vector, float, float]:
        """The weights and the side of some rows together, and the size of all that went in."""
        terms = multipliers[self.table.owners] * self.table.weights
        sides = multipliers * self.table.most
        sizes = np.abs(terms) * np.where(terms != 0, self.sizes[self.table.columns], 0.0)
        return self.table.by_column(terms), sides.sum(), sizes.sum() + np.abs(sides).sum()

    def _cut(self, multipliers: Vector) -> Row | None:
        """The rows, each with its slack, add up to an equation, which is then rounded."""
        self.store.spend(20_000 + 5 * len(self.table.weights))
        multipliers = np.where(self.is_usable, multipliers, 0.0)
        weights, side, size = self._sum(multipliers)
        if not size < 1e-3 / EASE:
            return None
        # Each column is counted from its nearer bound, so that none is negative.
        point = self.program.point
        signs = np.where(point - self.low <= self.high - point, 1.0, -1.0)
        ends = np.where(weights != 0, np.where(signs > 0, self.low, self.high), 0.0)
        side += float(EASE * size - weights @ ends)
        part, weights = side - floor(side), signs * weights
        if not LEAST_FRACTION < part < 1 - LEAST_FRACTION:
            return None
        whole = np.floor(weights)
        rounded = whole + np.maximum(0.0, weights - whole - part) / (1 - part)
        weights = signs * np.where(self.is_whole, rounded, np.minimum(0.0, weights) / (1 - part))
        slacks = np.where(self.table.is_equation, 0.0, np.minimum(0.0, multipliers)) / (1 - part)
        others, other_side, other_size = self._sum(-slacks)
        size += other_size + np.abs(weights) @ np.where(weights != 0, self.sizes, 0.0)
        most = floor(side) + weights @ ends + other_side + EASE * size
        return self._as_row(weights + others, most)

    def _as_row(self, weights: Vector, most: float) -> Row | None:
        """Without its tiny weights; None unless it cuts the point off."""
        largest = np.abs(weights).max()
        is_tiny = (np.abs(weights) < LEAST_WEIGHT * largest) & (weights != 0)
        most += 2 * np.abs(weights[is_tiny]) @ self.sizes[is_tiny]
        weights = np.where(is_tiny, 0.0, weights)
        if not weights @ self.program.point - most > LEAST_DEPTH * np.linalg.norm(weights) > 0:
            return None
        columns = np.flatnonzero(weights)
        self.store.spend(300 * len(columns))
        terms = dict(zip(columns.tolist(), map(Fraction, weights[columns].tolist())))
        return Row(terms, "<=", Fraction(most))
