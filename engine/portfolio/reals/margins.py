"""Decide strict rows, which all the rest takes for rows that are not.

A program of their own makes them hold by as wide a margin as it can. If that is 0, its multipliers
are made exact, and add the rows up to one that says `0 < 0`.
"""

from fractions import Fraction
from math import inf

import numpy as np

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import OPTIMAL, UNFINISHED
from fzn_engine.lp.reals.program import RealProgram
from fzn_engine.lp.reals.sums import exact_sum
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.portfolio.reals.points import Points
from fzn_engine.propagators.reals.functions import exact_power
from fzn_engine.propagators.reals.system import Curve, Row
from fzn_engine.rational import ONE, Bound, Terms, add_to, double

WIDEST_MARGIN = 1e-3

Known = dict[
    int, tuple[Fraction, frozenset[int]]
]  # a column's value, and the integers that give it


def _is_defined(curve: Curve, base: Fraction, values: dict[int, Fraction]) -> bool:
    if curve.function:
        return curve.function.is_defined(base)
    return values[curve.y] >= 0 if base == 0 else base > 0 or values[curve.y].denominator == 1


def _as_terms(curve: Curve, values: dict[int, Fraction]) -> tuple[Terms, Fraction] | None:
    """An equation, if the known values make the curve one."""
    if curve.is_bilinear:
        whole, *factors = curve.as_product
        for x, y in factors, factors[::-1]:
            if x in values:
                terms = {whole: ONE}
                add_to(terms, -values[x], {y: ONE})
                return terms, Fraction(0)
    elif curve.x in values and (curve.function or curve.y in values):
        base = values[curve.x]
        if not _is_defined(curve, base, values):
            return {}, ONE
        value = curve.function.exact(base) if curve.function else exact_power(base, values[curve.y])
        return None if value is None else ({curve.result: ONE}, value)
    return None


class Margins:
    """For one node, whose integers are fixed."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self.system = points.system
        self.store = points.sides.store
        self.width = points.sides.count  # the margin is one more column
        self.rows = [row for row, on in zip(points.table.rows, points.is_active) if on]
        self.grounds = [frozenset({row.switch >> 1} - {NONE}) for row in self.rows]
        integers = range(points.real_count, self.width)
        self.bounds: list[tuple[Bound, Bound]] = list(self.system.bounds)
        self.bounds += [(Fraction(points.integer(x)),) * 2 for x in integers]
        if self.system.curves:
            self._add_curves()
        self.table = RowTable(self.rows, self.width)
        self.store.spend(50_000 + 500 * len(self.table.weights))
        sizes = np.maximum(self.table.largest(self.table.weights), 1e-3 * np.abs(self.table.most))
        widened = [
            row._replace(terms=row.terms | {self.width: Fraction(size)})
            if row.relation == "<"
            else row
            for row, size in zip(self.rows, np.nan_to_num(sizes).tolist())
        ]
        self.program = RealProgram(
            self.store, RowTable(widened, self.width + 1), 2 * self.width + 1
        )

    def _add_curves(self) -> None:
        """Those that are linear here. The rest are left out, which can only weaken a proof."""
        count = self.points.real_count
        known: Known = {
            x: (Fraction(low), frozenset([x] * (x >= count)))
            for x, (low, high) in enumerate(self.bounds)
            if low == high
        }
        curves, size = list(self.system.curves), NONE
        while size != len(known) + len(self.rows):
            size = len(known) + len(self.rows)
            self._learn_values(known)
            values = {x: value for x, (value, _) in known.items()}
            for curve in list(curves):
                if equation := _as_terms(curve, values):
                    curves.remove(curve)
                    self.rows.append(Row(equation[0], "=", equation[1]))
                    used = (known[x][1] for x in curve.columns if x in known)
                    self.grounds.append(frozenset().union(*used))

    def _learn_values(self, known: Known) -> None:
        for row, grounds in zip(self.rows, self.grounds):
            self.store.spend(100 + 20 * len(row.terms))
            if row.relation == "=" and len(unknown := row.terms.keys() - known.keys()) == 1:
                (x,) = unknown
                others = [(weight, *known[y]) for y, weight in row.terms.items() if y != x]
                rest = row.side - sum(weight * value for weight, value, _ in others)
                known[x] = rest / row.terms[x], grounds.union(*(own for _, _, own in others))

    def widest(self, most: float = inf) -> Vector | None:
        """The point with the widest margin, where the objective's side is at most so high."""
        ends = [(double(low), -double(high)) for low, high in self.bounds]
        least = np.array([*ends, (-WIDEST_MARGIN, -WIDEST_MARGIN)]).ravel()
        if most < inf:
            side = self.system.objective
            least[side ^ 1] = min(-least[side], max(least[side ^ 1], -most))
        outcome = self.program.solve(least, np.ones(len(self.rows), bool))
        return self.program.point[:-1] if outcome == OPTIMAL else None

    def refutation(self) -> set[int] | None:
        """After `widest` with no limit: integer sides whose bounds rule out any solution."""
        if self.program.outcome == UNFINISHED:
            return None
        multipliers = self.program.multipliers()
        can_move = np.array([low != high for low, high in self.bounds], bool)
        total = exact_sum(self.table, multipliers, can_move, self.store.spend)
        if total is None:
            return None
        ends = {x: self.bounds[x][weight < 0] for x, weight in total.terms.items()}
        if any(abs(end) == inf for end in ends.values()):
            return None
        excess = sum(weight * Fraction(ends[x]) for x, weight in total.terms.items()) - total.side
        if excess < 0 or (excess == 0 and total.relation != "<"):
            return None
        sides = {2 * x + (w < 0) for x, w in total.terms.items() if x >= self.points.real_count}
        fixed = frozenset[int]().union(*(self.grounds[row] for row in np.flatnonzero(multipliers)))
        return sides | {2 * x + flip for x in fixed for flip in (0, 1)}
