"""Solve a linear program to more digits than doubles have, whatever its offsets and units.

Each round works out the point's residuals to 32 digits, and has the simplex solve for the step that
mends them, magnified. That is Gleixner, Steffy and Wolter's iterative refinement.
"""

from math import frexp, inf

import numpy as np

from fzn_engine.core.store import Store
from fzn_engine.lp.constants import INFEASIBLE, LOOSEST_TOLERANCE, OPTIMAL, UNFINISHED
from fzn_engine.lp.reals.pairs import Pairs, pairs_of, slacks_of
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.lp.reals.tabled import Tabled
from fzn_engine.propagators.reals.system import Row
from fzn_engine.rational import Bound

MOST_ROUNDS = 50
NOISE = 1e-13  # of a step, as a part of its largest entry
EXACT_ENOUGH = 1e-17  # as a part of a value, or of a row's largest number
LAST_DIGIT = 1e-30  # of a pair of doubles
ZOOM_OUT = 1e9
OUT_OF_SIGHT = 1e40  # a slack of so many units is as good as endless


class Refinement:
    def __init__(
        self, store: Store, rows: list[Row], bounds: list[tuple[Bound, Bound]], objective: int
    ) -> None:
        """It minimises a side, unless that is NONE. A strict row counts as one that is not."""
        self.store = store
        self.table = RowTable(rows, len(bounds))
        self.tabled = Tabled(store, self.table, objective)
        self.weights = pairs_of(weight for row in rows for weight in row.terms.values())
        self.sides = pairs_of(row.side for row in rows)
        self.low, self.high = (pairs_of(ends[k] for ends in bounds) for k in (0, 1))
        self.origin = self.point = Pairs(np.zeros(len(bounds)), np.zeros(len(bounds)))
        store.spend(200 * (len(self.table.weights) + len(rows) + 2 * len(bounds)))

    def solve(self, start: Vector) -> int:
        """OPTIMAL leaves `point` exact to the last digit of a double."""
        tabled = self.tabled
        self.point = self._clipped(Pairs(start, self.origin.low))
        unit, last_unit, is_resolved = 0.0, inf, False
        for _ in range(MOST_ROUNDS):
            self.store.spend(10_000 + 50 * len(self.table.weights))
            slacks = slacks_of(self.table, self.weights, self.sides, self.point)
            violations = np.where(self.table.is_equation, np.abs(slacks), np.maximum(0.0, -slacks))
            if is_resolved and (violations <= EXACT_ENOUGH * self.row_sizes()).all():
                return OPTIMAL
            unit = (violations * tabled.row_scale).max(initial=unit)
            if not unit < inf:
                break
            unit = 2.0 ** (frexp(unit or self._first_unit(slacks))[1] - 1)
            largest = (self.row_sizes() * tabled.row_scale).max(initial=0)
            if last_unit <= unit <= LAST_DIGIT * largest:
                return OPTIMAL  # what is left is the rounding of the pairs themselves
            outcome, last_unit = self._solve_magnified(slacks, unit), unit
            if tabled.program.limits.is_far and unit < 1e280:
                unit *= ZOOM_OUT
            elif outcome != OPTIMAL:
                return outcome
            else:
                unit = self._step(unit)
                sizes = np.abs(self.point.high) / tabled.scale
                is_resolved = unit <= EXACT_ENOUGH * sizes[sizes > 0].min(initial=inf)
        return UNFINISHED

    def row_sizes(self) -> Vector:
        """The sizes of each row's terms and its side, added up."""
        terms = np.abs(self.table.weights * self.point.high[self.table.columns])
        return self.table.by_row(terms) + np.abs(self.sides.high)

    def _clipped(self, point: Pairs) -> Pairs:
        point = point.replaced(point.minus(self.low) < 0, self.low)
        return point.replaced(point.minus(self.high) > 0, self.high)

    def _room(self) -> Vector:
        """By side, how far the point is from its bound."""
        return np.stack([self.point.minus(self.low), self.high.minus(self.point)], 1).ravel()

    def _first_unit(self, slacks: Vector) -> float:
        """For a point that breaks nothing: the distance to the nearest row or bound."""
        tabled = self.tabled
        distances = np.append(slacks * tabled.row_scale, self._room() / tabled.scale.repeat(2))
        return float(min(distances[(distances > 0) & (distances < inf)], default=1.0))

    def _solve_magnified(self, slacks: Vector, unit: float) -> int:
        tabled = self.tabled
        least, most = (
            -self._room() / unit,
            np.minimum(slacks / unit, OUT_OF_SIGHT / tabled.row_scale),
        )
        tabled.program.limits.reset()
        if (outcome := tabled.solve(least, most)) != INFEASIBLE:
            return outcome
        # Where a row is met only on a bound, that may be rounding. If not, a later round shows it.
        return tabled.solve(least, most, LOOSEST_TOLERANCE)

    def _step(self, unit: float) -> float:
        """Take the program's step. Return how far off it may be, in the scaled columns."""
        steps, scale = self.tabled.point, self.tabled.scale
        longest = float(np.abs(steps / scale).max(initial=0.0))
        error = unit * (self.tabled.program.basis.tolerance + NOISE * longest)
        point = self.point.plus(steps * unit)
        # Without this, a value that is a bound or 0 would only ever come nearer to it.
        for mark in self.origin, self.low, self.high:
            is_near = np.abs(point.minus(mark)) <= error * scale
            point = point.replaced(is_near & (steps != 0), mark)
        self.point = self._clipped(point)
        return error
