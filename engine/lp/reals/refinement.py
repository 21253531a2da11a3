"""Solve a linear program to more digits than doubles have, whatever its offsets and units.

Each round works out the point's residuals in fractions, and has the simplex solve for the step that
mends them, magnified. That is Gleixner, Steffy and Wolter's iterative refinement.
"""

from fractions import Fraction
from math import frexp, inf

import numpy as np

from fzn_engine.core.store import Store
from fzn_engine.lp.constants import OPTIMAL, UNFINISHED
from fzn_engine.lp.reals.program import TOLERANCE, RealProgram
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.propagators.reals.system import Row
from fzn_engine.rational import ZERO, Bound, double

MOST_ROUNDS = 50
NOISE = 1e-13  # of a step, as a part of its largest entry
EXACT_ENOUGH = 1e-17  # as a part of a value, or of a row's largest number
ZOOM_OUT = 1e9
OUT_OF_SIGHT = 1e40  # a slack of so many units is as good as endless

Point = list[Fraction]


class Refinement:
    def __init__(
        self, store: Store, rows: list[Row], bounds: list[tuple[Bound, Bound]], objective: int
    ) -> None:
        """It minimises a side, unless that is NONE. A strict row counts as one that is not."""
        self.store = store
        self.sides = [row.side for row in rows]
        self.bounds = bounds
        self.table = RowTable(rows, len(bounds))
        self.program = RealProgram(store, self.table, objective, is_scaled_fully=True)
        self.point: Point = []

    def solve(self, start: Point) -> int:
        """OPTIMAL leaves `point` exact to the last digit of a double."""
        program = self.program
        self.point = [self._clipped(x, value) for x, value in enumerate(start)]
        unit, is_resolved = 0.0, False
        for _ in range(MOST_ROUNDS):
            slacks = self._slacks()
            violations = np.where(self.table.is_equation, np.abs(slacks), np.maximum(0.0, -slacks))
            if is_resolved and (violations <= EXACT_ENOUGH * self.row_sizes()).all():
                return OPTIMAL
            unit = max(unit, (violations * program.row_scale).max(initial=0.0))
            unit = 2.0 ** (frexp(unit or self._first_unit(slacks))[1] - 1)
            outcome = self._solve_magnified(slacks, unit)
            if program.is_far and unit < 1e280:
                unit *= ZOOM_OUT
            elif outcome != OPTIMAL:
                return outcome
            else:
                unit = self._step(unit)
                sizes = np.abs(self.doubles()) / program.scale
                is_resolved = unit <= EXACT_ENOUGH * sizes[sizes > 0].min(initial=inf)
        return UNFINISHED

    def doubles(self) -> Vector:
        return np.array(list(map(double, self.point)))

    def row_sizes(self) -> Vector:
        """The sizes of each row's terms and its side, added up."""
        terms = np.abs(self.table.weights * self.doubles()[self.table.columns])
        return self.table.by_row(terms) + np.abs(list(map(double, self.sides)))

    def _clipped(self, x: int, value: Fraction) -> Fraction:
        low, high = self.bounds[x]
        return Fraction(low) if value < low else Fraction(high) if value > high else value

    def _slacks(self) -> Vector:
        point, slacks = self.point, []
        for row, side in zip(self.table.rows, self.sides):
            self.store.spend(200 + 300 * len(row.terms))
            slacks.append(
                double(side - sum(w * point[x] for x, w in row.terms.items() if point[x]))
            )
        return np.array(slacks)

    def _room(self) -> Vector:
        """By side, how far the point is from its bound."""
        self.store.spend(400 * len(self.point))
        pairs = zip(self.point, self.bounds)
        ends = [(value, end) for value, own in pairs for end in own]
        return np.array([inf if end in (-inf, inf) else abs(double(x - end)) for x, end in ends])

    def _first_unit(self, slacks: Vector) -> float:
        """For a point that breaks nothing: the distance to the nearest row or bound."""
        program = self.program
        distances = np.append(
            slacks * program.row_scale, self._room() / np.repeat(program.scale, 2)
        )
        return float(min(distances[(distances > 0) & (distances < inf)], default=1.0))

    def _solve_magnified(self, slacks: Vector, unit: float) -> int:
        program = self.program
        self.table.most = np.minimum(slacks / unit, OUT_OF_SIGHT / program.row_scale)
        program.reset_fences()
        return program.solve(-self._room() / unit, np.ones(self.table.height, bool))

    def _step(self, unit: float) -> float:
        """Take the program's step. Return how far off it may be, in the scaled columns."""
        steps, scale = self.program.point, self.program.scale
        error = unit * (TOLERANCE + NOISE * float(np.abs(steps / scale).max(initial=0.0)))
        for x in np.flatnonzero(steps).tolist():
            self.store.spend(600)
            value = self.point[x] + Fraction(steps[x]) * Fraction(unit)
            # Without this, a value that is a bound or 0 would only ever come nearer to it.
            for mark in (*self.bounds[x], ZERO):
                if mark not in (-inf, inf) and abs(double(value - mark)) <= error * scale[x]:
                    value = Fraction(mark)
                    break
            self.point[x] = self._clipped(x, value)
        return error
