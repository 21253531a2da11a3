"""Move a point onto the rows and curves, by Gauss and Newton's shortest steps."""

from collections.abc import Sequence
from math import log

import numpy as np

from fzn_engine.core.constants import NONE
from fzn_engine.lp.reals.table import Mask, Places, Vector
from fzn_engine.portfolio.reals.points import LARGEST_VALUE, Points, curve_value
from fzn_engine.propagators.reals.intervals import raised
from fzn_engine.propagators.reals.system import Curve

MOST_STEPS = 50
MOST_SLOW_STEPS = 4  # which do not halve the violations
HALVINGS = 5
ACTIVE_ROUNDS = 4
EXACT_ENOUGH = 1e-15
CONVERGED = 1e-11
STRICT_MARGIN = 1e-7
STEEPEST = 1e12
BLAS_BYTES = 36 << 20  # of address space, which the linear algebra takes at its first call
MOST_DENSE = 40_000  # entries of a matrix that is solved directly


def _linearised(curve: Curve, values: list[float]) -> tuple[float, list[float]]:
    """What should be 0, and its slopes along `curve.columns`."""
    result, x, y = values[curve.result], values[curve.x], values[curve.y]
    if curve.name == "quotient":
        return x - result * y, [-y, 1.0, -result]
    value = curve_value(curve, x, y)
    if curve.function is not None:
        slope = curve.function.slope(x)
        for nudge in (1e-9, -1e-9):
            slope = slope if abs(slope) < STEEPEST else curve.function.slope(x + nudge)
        return value - result, [-1.0, slope]
    if curve.name == "product":
        return value - result, [-1.0, y, x]
    return value - result, [-1.0, y * raised(x, y - 1), value * log(x) if x > 0 else 0.0]


def _shortest_solution(
    rows: Places, columns: Places, weights: Vector, sides: Vector, width: int
) -> Vector:
    """Of a sparse system, in the least squares."""
    height = len(sides)
    if height * width <= MOST_DENSE:
        matrix = np.bincount(rows * width + columns, weights, height * width).reshape(height, width)
        bytes(BLAS_BYTES)  # a MemoryError here is better than an exit in there
        return np.asarray(np.linalg.lstsq(matrix, sides, rcond=1e-13)[0])
    # Conjugate gradients, on the normal equations.
    solution, rest = np.zeros(width), sides.copy()
    gradient = np.bincount(columns, weights * rest[rows], width)
    direction = gradient.astype(float)
    first = size = gradient @ gradient
    for _ in range(min(500, 2 * height)):
        image = np.bincount(rows, weights * direction[columns], height)
        if not (size > 1e-20 * first and image.any()):
            break
        step = size / (image @ image)
        solution, rest = solution + step * direction, rest - step * image
        gradient = np.bincount(columns, weights * rest[rows], width)
        size, before = gradient @ gradient, size
        direction = gradient + size / before * direction
    return solution


class Newton:
    """It keeps to the declared bounds, and not to the node's box: any solution is welcome."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self.table = table = points.table
        self.curves = curves = points.system.curves
        self.store = points.sides.store
        owners = [table.height + k for k, curve in enumerate(curves) for _ in curve.columns]
        self.rows: Places = np.concatenate([table.owners, np.array(owners, np.int64)])
        entries = np.array([x for curve in curves for x in curve.columns], np.int64)
        self.columns: Places = np.concatenate([table.columns, entries])
        self.is_equation: Mask = np.concatenate([table.is_equation, np.ones(len(curves), bool)])
        self.sides = table.most
        self.least_units = points.units
        self.has_converged = False
        self.is_active = self.is_equation
        self.low = self.high = np.zeros(0)

    def polish(
        self, point: Vector, objective: int, most: float, kept: Sequence[int] = ()
    ) -> Vector:
        """Keep a side at most so high, unless it is NONE, and some columns as they are.

        The result may be no solution.
        """
        points, count, table = self.points, self.points.real_count, self.table
        values = np.clip(np.abs(point), points.sides.unit, LARGEST_VALUE)
        sizes = table.largest(table.weights * values[table.columns])
        margins = STRICT_MARGIN * sizes + 4 * points.rounding * np.abs(table.most)
        self.sides = table.most - table.is_strict * margins
        self.is_active = np.concatenate([points.is_active, np.ones(len(self.curves), bool)])
        self.low = low = np.concatenate([points.low, point[count:]])
        self.high = high = np.concatenate([points.high, point[count:]])
        kept = [*kept, *points.system.pinned, *points.system.multiples]
        low[kept] = high[kept] = point[kept]
        if objective != NONE:
            x, ends = objective >> 1, low if objective & 1 else high
            ends[x] = np.clip(-most if objective & 1 else most, low[x], high[x])
        point, slow_steps = np.clip(point, self.low, self.high), 0
        for _ in range(MOST_STEPS):
            point, ratio = self._step(point)
            slow_steps += not ratio < 0.5
            if not 0 < ratio < 1 or slow_steps > MOST_SLOW_STEPS:
                break
        return point

    def sharpen(self, point: Vector, kept: Sequence[int]) -> Vector:
        """Move each value only by a small part of itself, so that a 0 stays."""
        self.least_units = np.full(len(point), 1e-150)
        point = self.polish(point, NONE, 0.0, [*kept, *np.flatnonzero(point == 0).tolist()])
        self.least_units = self.points.units
        return point

    def _evaluate(self, point: Vector) -> tuple[Vector, Vector]:
        """The residual of each row and curve, and the entries of their derivative."""
        table, values = self.table, point.tolist()
        self.store.spend(3000 + len(table.weights) + 200 * len(self.curves))
        parts = [_linearised(curve, values) for curve in self.curves]
        residuals = table.by_row(table.weights * point[table.columns]) - self.sides
        slopes = np.nan_to_num(np.array([s for _, own in parts for s in own], float))
        return (
            np.concatenate([residuals, [residual for residual, _ in parts]]),
            np.concatenate([table.weights, np.clip(slopes, -1e100, 1e100)]),
        )

    def _violations(self, residuals: Vector) -> Vector:
        return np.where(self.is_active & (self.is_equation | (residuals > 0)), residuals, 0.0)

    def _step(self, point: Vector) -> tuple[Vector, float]:
        """The next point, and the part of the violations that is left; 0 if there were none."""
        residuals, weights = self._evaluate(point)
        units = np.maximum(self.least_units, np.abs(point))
        weights = weights * units[self.columns]
        norms = np.sqrt(np.bincount(self.rows, weights * weights, len(residuals))) + 1e-300
        before = float(np.linalg.norm(self._violations(residuals) / norms))
        self.has_converged = before < CONVERGED
        if not EXACT_ENOUGH < before < np.inf:
            return point, 0.0
        step = units * self._direction(point, units, residuals / norms, weights / norms[self.rows])
        for _ in range(HALVINGS):
            moved = np.clip(point + step, self.low, self.high)
            after = float(np.linalg.norm(self._violations(self._evaluate(moved)[0]) / norms))
            if after < before:
                return moved, after / before
            step /= 3
        return point, 1.0

    def _direction(
        self, point: Vector, units: Vector, residuals: Vector, weights: Vector
    ) -> Vector:
        """A row or a bound that the step would break joins those that it must meet."""
        rows, columns, height = self.rows, self.columns, len(residuals)
        is_met = self.is_active & (self.is_equation | (residuals > 0))
        is_free, step = self.low < self.high, np.zeros(len(point))
        for _ in range(ACTIVE_ROUNDS):
            step[is_free] = 0.0
            rest = residuals + np.bincount(rows, weights * step[columns], height)
            kept = is_met[rows] & is_free[columns]
            if not kept.any():
                break
            numbers, places = np.cumsum(is_met) - 1, np.cumsum(is_free) - 1
            size = int(is_met.sum()) * int(is_free.sum())
            self.store.spend(10_000 + (10 * size if size <= MOST_DENSE else 200 * len(rows)))
            system = numbers[rows[kept]], places[columns[kept]], weights[kept], -rest[is_met]
            step[is_free] = _shortest_solution(*system, int(is_free.sum()))
            inside = np.clip(step, (self.low - point) / units, (self.high - point) / units)
            after = residuals + np.bincount(rows, weights * step[columns], height)
            is_broken, is_stopped = self.is_active & ~is_met & (after > 0), inside != step
            if not (is_broken.any() or is_stopped.any()):
                break
            is_met, is_free, step = is_met | is_broken, is_free & ~is_stopped, inside
        return step
