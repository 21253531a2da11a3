"""Where to cut the box of the continuous variables in two."""

from math import inf

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import NONE
from fzn_engine.lp.reals.table import Vector
from fzn_engine.portfolio.reals.points import Points
from fzn_engine.propagators.reals.grid import cell
from fzn_engine.propagators.reals.system import Curve, Splitting

FINEST = 1e-11  # the narrowest range that is split, as a part of its size
FARTHEST = 1e30  # an endless range is not split beyond this
LOPSIDED = 1000.0  # times the size of the point; a wider range is cut near the point
WIDEST_UNIT = 1e4
MOST_SOURCES = 8


def _sources(curves: list[Curve]) -> list[list[int]]:
    """For each curve, the columns to split. Narrowing a nested curve's arguments narrows it too."""
    by_result: dict[int, list[int]] = {}
    found = []
    for curve in curves:
        arguments = curve.as_product[1:] if curve.is_bilinear else curve.columns[1:]
        inner = list({y: None for x in arguments for y in by_result.get(x, [x])})
        found.append(inner if len(inner) <= MOST_SOURCES else list(arguments))
        if curve.name != "quotient":
            by_result.setdefault(curve.result, found[-1])
    return found


class Splits:
    def __init__(self, points: Points) -> None:
        self.points = points
        self.system = points.system
        self.sides = points.sides
        self.store = points.sides.store
        self.finest = FINEST
        self.column = NONE  # of the last split
        self.sources = _sources(self.system.curves)

    def give_up(self) -> None:
        """Boxes that cannot be decided come in clusters, so the next is given up sooner."""
        self.finest *= 2

    def _can_split(self, column: int, finest: float) -> bool:
        low, high = self.sides.interval(column)
        nearest = max(0.0, low, -high)
        is_wide = high - low > finest * max(self.sides.unit, nearest) and self.finest < 1e10
        return column < self.sides.real_count and is_wide and nearest < FARTHEST

    def _share_left(self, column: int) -> float:
        low, high = self.sides.interval(column)
        at_root = -self.sides.least_at_root(2 * column) - self.sides.least_at_root(2 * column + 1)
        return (high - low) / min(at_root, WIDEST_UNIT * max(1.0, low, -high))

    def of_worst_curve(self, point: Vector) -> Literal:
        """NONE if no curve's argument is wide enough."""
        violations = self.points.curve_violations(point)
        self.store.spend(500 * len(violations))
        best, best_score = NONE, 0.0
        for curve, sources, violation in zip(self.system.curves, self.sources, violations):
            wide = [x for x in sources if self._can_split(x, self.finest)]
            for column in wide or curve.columns:
                if self._can_split(column, self.finest):
                    left = min(self._share_left(column), 1e3)
                    score = (min(violation, 1e3) + 1e-13) * left**0.5
                    best, best_score = (column, score) if score > best_score else (best, best_score)
        return NONE if best == NONE else self._around(best, float(point[best]))

    def _around(self, column: int, value: float) -> Literal:
        low, high = self.sides.interval(column)
        value = max(low, min(high, value, FARTHEST), -FARTHEST)
        if high - low > LOPSIDED * max(1.0, abs(value)):
            reach = 4 * max(1.0, abs(value))
            cut = value + reach if high - value >= value - low else value - reach
        else:
            cut = min(max(value, 0.7 * low + 0.3 * high), 0.3 * low + 0.7 * high)
        return self._half(column, cut, self.system.hints.get(column, value) < cut)

    def _half(self, column: int, cut: float, is_lower: bool) -> Literal:
        self.column = column
        x = self.sides.views[2 * column]
        first = max(self.store.min(x) + 1, min(self.store.max(x), cell(cut)))
        return self.store.at_most(x, first - 1) if is_lower else self.store.literal(x, first)

    def as_annotated(self, point: Vector) -> Literal:
        """NONE once all that a `float_search` names is as narrow as it asks."""
        for splitting in self.system.splittings:
            self.store.spend(200 * len(splitting.columns))
            if wide := [x for x in splitting.columns if self._is_wanted(x, splitting.precision)]:
                column = min(wide, key=lambda x: self._rank(splitting, x))
                low, high = self.sides.interval(column)
                if high - low == inf:
                    return self._around(column, float(point[column]))
                return self._half(column, (low + high) / 2, splitting.value != "max")
        return NONE

    def _is_wanted(self, column: int, precision: float) -> bool:
        low, high = self.sides.interval(column)
        return high - low > precision and self._can_split(column, max(1e-9, self.finest))

    def _rank(self, splitting: Splitting, column: int) -> float:
        low, high = self.sides.interval(column)
        ranks = {"dom": high - low, "max-dom": low - high, "smallest": low, "largest": -high}
        return ranks.get(splitting.order, 0.0)
