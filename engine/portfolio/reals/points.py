"""Whether a point is a solution, and how far from one."""

from math import inf, nan

import numpy as np

from fzn_engine.lp.reals.node import NodeRows
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.propagators.reals.intervals import raised
from fzn_engine.propagators.reals.system import Curve, Row
from fzn_engine.rational import double

# A strict row must hold by more than rounding and the other rows' violations could account for.
LEAST_MARGIN = 1e-11
MARGIN_PER_VIOLATION = 10
LEAST_UNIT = 1e-6
SHORT_DIGITS = 10
POINT_WORK = 5000


def curve_value(curve: Curve, x: float, y: float) -> float:
    """No number where it is undefined."""
    if curve.function is not None:
        low, high = curve.function.domain
        return curve.function.value(x) if low <= x <= high else nan
    if curve.name == "power":
        return raised(x, y)
    return x * y if curve.name == "product" else x / y if y else nan


def _shortened(value: float) -> float:
    short = float(f"{value:.{SHORT_DIGITS}g}") if abs(value) > 1e-14 else 0.0
    return short if abs(short - value) <= 1e-13 * abs(value) + 1e-14 * (not short) else value


class Points:
    """A point has a value for each column. The integers have those that the node gives."""

    def __init__(self, node: NodeRows) -> None:
        self.node = node
        self.system = system = node.system
        self.sides = system.sides
        self.real_count = count = system.sides.real_count
        is_whole = [all(x >= count for x in row.terms) for row in system.rows]
        self.whole_rows = [row for row, own in zip(system.rows, is_whole) if own]
        self.places = np.flatnonzero(np.logical_not(is_whole))
        self.table = RowTable([system.rows[row] for row in self.places], system.sides.count)
        self.low: Vector = np.array([double(low) for low, _ in system.bounds])
        self.high: Vector = np.array([double(high) for _, high in system.bounds])
        # The tolerance would let a tiny variable be all wrong, so it is held to its own size.
        self.units: Vector = np.ones(system.sides.count)
        self.units[:count] = np.clip(np.maximum(-self.low, self.high), LEAST_UNIT, 1.0)
        sizes = self.table.largest(self.table.weights * self.units[self.table.columns])
        self.table.units = np.clip(sizes, LEAST_UNIT, 1.0)

    @property
    def is_active(self) -> "np.typing.NDArray[np.bool_]":
        return self.node.is_active[self.places]

    def integer(self, column: int) -> int:
        return self.sides.store.min(self.sides.views[2 * column])

    def false_row(self) -> Row | None:
        """One of integers alone, whose numbers were too long for the engine. These are exact."""
        for row in self.whole_rows:
            self.sides.store.spend(300 * len(row.terms))
            if self.sides.store.is_true(row.condition):
                excess = sum(w * self.integer(x) for x, w in row.terms.items()) - row.side
                if not {"=": excess == 0, "<=": excess <= 0, "<": excess < 0}[row.relation]:
                    return row
        return None

    def confined(self, point: Vector) -> Vector:
        reals = np.clip(np.nan_to_num(point[: self.real_count]), self.low, self.high)
        # These are printed from their integers, and a function can be steep just beside them.
        for column, (integer, unit, offset) in self.system.multiples.items():
            reals[column] = double(unit * self.integer(integer) + offset)
        self.sides.store.spend(300 * len(self.system.multiples))
        views = np.asarray(self.sides.views)[2 * self.real_count :: 2]
        return np.concatenate([reals, np.asarray(self.sides.store.bounds)[views]])

    def evaluated(self, point: Vector) -> Vector:
        """With each curve's result worked out from its arguments, where it has one."""
        values = self.confined(point).tolist()
        for curve in self.system.curves:
            value = curve_value(curve, values[curve.x], values[curve.y])
            values[curve.result] = value if abs(value) < inf else values[curve.result]
        return self.confined(np.array(values))

    def curve_faults(self, point: Vector) -> list[float]:
        """Of the curves, and then of those that were rewritten."""
        values, faults = point.tolist(), []
        for curve in self.system.curves + self.system.rewritten:
            value, result = (
                curve_value(curve, values[curve.x], values[curve.y]),
                values[curve.result],
            )
            faults.append(
                abs(value - result) / max(self.units[curve.result], abs(result))
                if abs(value) < inf
                else inf
            )
        return faults

    def fault(self, point: Vector) -> float:
        """The greatest violation; infinite if a strict row is in doubt."""
        self.sides.store.spend(POINT_WORK + len(self.table.weights) + 150 * len(self.system.curves))
        violations, is_active = self.table.violations(point), self.is_active
        worst = float(np.max([violations[is_active].max(initial=0.0), *self.curve_faults(point)]))
        margin = -violations[is_active & self.table.is_strict].max(initial=-inf)
        return worst if margin > LEAST_MARGIN + MARGIN_PER_VIOLATION * worst else inf

    def tidied(self, point: Vector, allowed: float) -> Vector:
        """With 2.9999999999999996 as 3, if that does no harm."""
        self.sides.store.spend(100 * len(point))
        tidy = self.confined(np.array([_shortened(value) for value in point.tolist()]))
        return tidy if self.fault(tidy) <= min(allowed, self.fault(point) + 1e-12) else point
