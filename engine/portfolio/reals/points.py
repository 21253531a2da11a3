"""Whether a point is a solution, and how far from one."""

from functools import cached_property
from math import inf, nan

import numpy as np

from fzn_engine.lp.reals.node import NodeRows
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.portfolio.reals.definitions import Definition, definitions
from fzn_engine.propagators.reals.intervals import raised
from fzn_engine.propagators.reals.system import Curve, Row
from fzn_engine.rational import double

# A violation is what rounding cannot account for, as a part of the largest term. There a value
# counts as no more than this, so that an offset hides nothing.
LARGEST_VALUE = 100.0
ROUNDING = 1e-15  # as a part of all terms together
CURVED_ROUNDING = 1e-7  # as a part of the tolerance: how much more a local step may leave
# A strict row must hold by more than rounding and the other rows' violations could account for.
LEAST_MARGIN = 1e-11
MARGIN_PER_VIOLATION = 10
BLUR = 1e-9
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


def _curve_violation(curve: Curve, values: list[float], rounding: float) -> float:
    x, y, result = values[curve.x], values[curve.y], values[curve.result]
    value = curve_value(curve, x, y)
    if not abs(value) < inf:
        return inf
    excess = abs(value - result) - rounding * abs(value)
    if 0 < excess < 1e-9 * (1 + abs(x) + abs(value)):
        # Rounding the argument moves the value too, as in the sine of pi, and maybe only one way.
        moves = [curve_value(curve, x * (1 + d), y) - value for d in (-ROUNDING, ROUNDING)]
        way = 1 if result > value else -1
        excess -= max((way * move for move in moves if 0 < way * move < inf), default=0.0)
    return excess / min(LARGEST_VALUE, max(abs(value), abs(result))) if excess > 0 else 0.0


def _shortened(value: float) -> float:
    short = float(f"{value:.{SHORT_DIGITS}g}")
    return short if abs(short - value) <= 1e-13 * abs(value) else value


class Points:
    """A point has a value for each column. The integers have those that the node gives."""

    def __init__(self, node: NodeRows, tolerance: float) -> None:
        self.node = node
        self.system = system = node.system
        self.sides = system.sides
        self.real_count = count = system.sides.real_count
        self.rounding = ROUNDING + CURVED_ROUNDING * tolerance * bool(system.curves)
        is_whole = [all(x >= count for x in row.terms) for row in system.rows]
        self.whole_rows = [row for row, own in zip(system.rows, is_whole) if own]
        self.places = np.flatnonzero(np.logical_not(is_whole))
        self.rows = [system.rows[row] for row in self.places]
        # The table has only the reals' terms. Those of the integers are in its sides.
        self.table = RowTable([self._real_part(row) for row in self.rows], system.sides.count)
        self.mixed = [k for k, row in enumerate(self.rows) if row is not self.table.rows[k]]
        self.folded_for: list[int] = []
        self.low: Vector = np.array([double(low) for low, _ in system.bounds])
        self.high: Vector = np.array([double(high) for _, high in system.bounds])
        self.units: Vector = np.ones(system.sides.count)  # of a step, where a value is near 0
        self.units[:count] = np.clip(np.maximum(-self.low, self.high), 1e-150, 1.0)

    @cached_property
    def definitions(self) -> list[Definition]:
        return definitions(self.table.rows, self.system)

    def _real_part(self, row: Row) -> Row:
        self.sides.store.spend(100 + 20 * len(row.terms))
        terms = {x: weight for x, weight in row.terms.items() if x < self.real_count}
        return row if len(terms) == len(row.terms) else row._replace(terms=terms)

    def fold_integers(self) -> None:
        """At each node, before all else. It is exact, so a large constant that cancels is gone."""
        views = np.asarray(self.sides.views)[2 * self.real_count :: 2]
        numbers = np.asarray(self.sides.store.bounds)[views].tolist()
        if numbers == self.folded_for:
            return
        self.folded_for, count = [], self.real_count
        for k in self.mixed:
            row = self.rows[k]
            self.sides.store.spend(100 + 100 * len(row.terms))
            terms = ((w, numbers[x - count]) for x, w in row.terms.items() if x >= count)
            side = row.side - sum(weight * n for weight, n in terms if n)
            self.table.rows[k] = self.table.rows[k]._replace(side=side)
            self.table.most[k] = double(side)
        self.folded_for = numbers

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
        """With each variable that a curve or an equation defines worked out from the others."""
        values = self.confined(point).tolist()
        self.sides.store.spend(POINT_WORK + 300 * len(self.definitions))
        for x, definition in self.definitions:
            if isinstance(definition, Curve):
                value = curve_value(definition, values[definition.x], values[definition.y])
            else:
                value = self._solved(definition, x, values)
            if abs(value) < inf:
                values[x] = min(max(value, self.low[x]), self.high[x])
        return self.confined(np.array(values))

    def _solved(self, row: int, x: int, values: list[float]) -> float:
        part = slice(self.table.starts[row], self.table.starts[row + 1])
        weights = dict(zip(self.table.columns[part].tolist(), self.table.weights[part].tolist()))
        terms = [weight * values[y] for y, weight in weights.items() if y != x]
        rest, size = float(self.table.most[row]) - sum(terms), sum(map(abs, terms))
        is_right = abs(rest - weights[x] * values[x]) <= ROUNDING / 2 * size
        return values[x] if is_right or not weights[x] else rest / weights[x]

    def snapped(self, point: Vector, noise: Vector) -> Vector:
        """With 0 for what is within some noise of it, since a violation is relative even there."""
        return self.confined(np.where(np.abs(point) <= noise, 0.0, point))

    def curve_violations(self, point: Vector) -> list[float]:
        """Of the curves, and then of those that were rewritten."""
        values = point.tolist()
        curves = self.system.curves + self.system.rewritten
        return [_curve_violation(curve, values, self.rounding) for curve in curves]

    def violation(self, point: Vector, is_strict_known: bool = False) -> float:
        """The greatest, as a part of its constraint; infinite if a strict row is in doubt."""
        table = self.table
        self.sides.store.spend(POINT_WORK + len(table.weights) + 300 * len(self.system.curves))
        values = point[table.columns]
        excess = table.by_row(table.weights * values) - table.most
        sizes = table.by_row(np.abs(table.weights * values)) + np.abs(table.most)
        rounding = self.rounding * sizes
        sizes = table.largest(table.weights * np.minimum(np.abs(values), LARGEST_VALUE))
        beyond = np.where(table.is_equation, np.abs(excess), excess) - rounding
        violations = np.where(beyond <= 0, 0.0, beyond / sizes)[self.is_active]
        worst = float(np.max([violations.max(initial=0.0), *self.curve_violations(point)]))
        if not is_strict_known:
            # A side that is 0 can be left by a margin that is only the noise of other rows.
            sizes = np.maximum(sizes, self.sides.unit * table.largest(table.weights))
            rounding += (LEAST_MARGIN + MARGIN_PER_VIOLATION * worst) * sizes
        is_doubtful = self.is_active & table.is_strict & ~(excess < -rounding)
        return inf if is_doubtful.any() else worst

    def is_blurred(self, point: Vector) -> bool:
        """Whether an offset makes the rounding of some row large beside what its terms can move."""
        table, widths = self.table, (self.high - self.low)[self.table.columns]
        sizes = np.abs(point[table.columns])
        reach = table.largest(table.weights * np.minimum(np.minimum(sizes, LARGEST_VALUE), widths))
        rounding = ROUNDING * table.by_row(np.abs(table.weights) * sizes)
        return bool((rounding > BLUR * reach)[self.is_active].any())

    def tidied(self, point: Vector) -> Vector:
        """With 2.9999999999999996 as 3."""
        self.sides.store.spend(100 * len(point))
        return self.confined(np.array([_shortened(value) for value in point.tolist()]))
