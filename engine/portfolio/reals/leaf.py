"""Solve exactly what is linear once the integers are fixed, or prove that it has no solution.

All the rest takes a strict row for one that is not. Here a second program makes the strict rows
hold by as wide a margin as it can. If that is 0, its multipliers add them up to `0 < 0`.
"""

from collections.abc import Iterator
from math import inf
from operator import gt

import numpy as np

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import INFEASIBLE, OPTIMAL
from fzn_engine.lp.reals.refinement import Refinement
from fzn_engine.lp.reals.sums import CANCELLED, exact_sum
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.portfolio.reals.points import LARGEST_VALUE, LEAST_MARGIN, ROUNDING, Points
from fzn_engine.propagators.reals.functions import exact_power
from fzn_engine.propagators.reals.system import Curve, Row
from fzn_engine.rational import ONE, Bound, Fraction, Terms, add_to, double

WIDEST_MARGIN = 10**8  # times the least

# By column: its value, and the integers that give it.
Known = dict[int, tuple[Fraction, frozenset[int]]]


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


def _inequalities(row: Row) -> list[Row]:
    if row.relation != "=":
        return [row]
    negated = {x: -weight for x, weight in row.terms.items()}
    return [Row(row.terms, "<=", row.side), Row(negated, "<=", -row.side)]


class Leaf:
    """For one node, whose integers are fixed."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self.system = system = points.system
        self.store = points.sides.store
        self.objective = system.objective if system.has_real_objective else NONE
        self.conflict: set[int] | None = None  # sides whose bounds rule out any solution
        self.least_cost = -inf  # if no row were strict
        places = np.flatnonzero(points.is_active).tolist()
        self.rows = [points.rows[k] for k in places]
        self.grounds = [frozenset({row.switch >> 1} - {NONE}) for row in self.rows]
        integers = range(points.real_count, points.sides.count)
        self.bounds: list[tuple[Bound, Bound]] = list(system.bounds)
        self.bounds += [(Fraction(points.integer(x)),) * 2 for x in integers]
        self.store.spend(50_000 + 300 * len(self.bounds))
        if system.curves:
            self._add_curves()
        self.real_rows = [points.table.rows[k] for k in places]
        self.real_rows += map(self._folded, self.rows[len(places) :])
        # The cutoff and the pins are the only bounds on reals that it takes from the engine.
        sides = [2 * x + flip for x in system.pinned for flip in (0, 1)]
        sides += [self.objective ^ 1] if self.objective != NONE else []
        self.followed = set(filter(self._follow, sides))

    def _folded(self, row: Row) -> Row:
        count = self.points.real_count
        whole = sum(w * self.points.integer(x) for x, w in row.terms.items() if x >= count)
        side = row.side - whole
        return row._replace(terms={x: w for x, w in row.terms.items() if x < count}, side=side)

    def _follow(self, side: int) -> bool:
        """Return whether the engine's bound is tighter than the declared one."""
        sides, (low, high) = self.points.sides, self.bounds[side >> 1]
        if (least := sides.least(side)) <= sides.declared[side]:
            return False
        self.bounds[side >> 1] = (low, -Fraction(least)) if side & 1 else (Fraction(least), high)
        return True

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

    def solutions(self, start: Vector, optimises: bool) -> Iterator[Vector]:
        """Points that are exact but for their last digit. With none, there may be a `conflict`."""
        count = self.points.real_count
        if crossed := [side for side in self.followed if gt(*self.bounds[side >> 1])]:
            self.conflict = set(crossed)
            return
        objective = self.objective if optimises else NONE
        if (program := self._solved(start[:count], objective)) is None:
            return
        best = program.point.high
        if not program.table.is_strict.any():
            yield self.points.confined(best)
            return
        margins = self._least_margins(program)
        if objective != NONE:
            # The best value may lie on a strict row, where it can only be approached.
            self.least_cost = float(best[objective >> 1]) * (-1 if objective & 1 else 1)
            program.sides = program.sides.plus(-margins)
            if program.solve(best) == OPTIMAL:
                yield self.points.confined(program.point.high)
        if (inner := self._widest(best, margins)) is not None:
            yield self.points.confined(inner)

    def _least_margins(self, program: Refinement) -> Vector:
        """By which each row is to hold, so that no rounding breaks it."""
        table, point = program.table, np.abs(program.point.high)
        sizes = np.clip(point, self.points.sides.unit, LARGEST_VALUE)
        sizes = np.minimum(sizes, self.points.high - self.points.low)[table.columns]
        margins = LEAST_MARGIN * table.largest(table.weights * sizes)
        margins += 2 * ROUNDING * program.row_sizes()
        margins[margins == 0] = 1.0  # the row compares 0 with 0, so any margin refutes it
        return np.where(table.is_strict, np.clip(margins, 1e-300, 1e300), 0.0)

    def _widest(self, start: Vector, margins: Vector) -> Vector | None:
        """The point with the most times those margins, if any. That factor is one more column."""
        factor = len(start)
        rows = list(self.real_rows)
        for k in np.flatnonzero(margins).tolist():
            rows[k] = rows[k]._replace(terms=rows[k].terms | {factor: Fraction(margins[k])})
        bounds = [*self.bounds[:factor], (-inf, Fraction(WIDEST_MARGIN))]
        program = Refinement(self.store, rows, bounds, 2 * factor + 1)
        outcome = program.solve(np.append(start, 0.0))
        width = program.point.high[factor] if outcome == OPTIMAL else 0.0
        # A small width may be only noise. A proof is exact, so it is safe to try for one.
        if width < 1 and (proof := self._proof(program.tabled.multipliers())):
            self.conflict = proof[0]
        return program.point.high[:factor] if width > 0 and self.conflict is None else None

    def _solved(self, start: Vector, objective: int, may_ease: bool = True) -> Refinement | None:
        """Constants that a compiler has rounded may contradict each other, and are then eased."""
        program = Refinement(self.store, self.real_rows, self.bounds[: len(start)], objective)
        outcome = program.solve(start)
        if outcome != INFEASIBLE:
            return program if outcome == OPTIMAL else None
        multipliers, easings = program.tabled.multipliers(), ROUNDING / 2 * program.row_sizes()
        if (proof := self._proof(multipliers)) is None:
            return None
        is_slight = double(proof[1]) < np.abs(multipliers) @ easings < inf
        if may_ease and is_slight and not self._leans_on_the_engine(program.table, multipliers):
            self._ease(easings)
            return self._solved(program.point.high, objective, may_ease=False)
        self.conflict = proof[0]
        return None

    def _ease(self, easings: Vector) -> None:
        """An equation becomes two rows. A proof still takes each side as it was."""
        old = zip(self.rows, self.real_rows, self.grounds, easings.tolist())
        self.rows, self.real_rows, self.grounds = [], [], []
        for row, real_row, grounds, easing in old:
            self.store.spend(500 * len(row.terms))
            room = Fraction(easing) * (row.relation != "<")
            self.rows += _inequalities(row)
            self.real_rows += [
                one._replace(side=one.side + room) for one in _inequalities(real_row)
            ]
            self.grounds += [grounds] * (len(self.rows) - len(self.grounds))

    def _leans_on_the_engine(self, table: RowTable, multipliers: Vector) -> bool:
        terms = multipliers[table.owners] * table.weights
        weights, sizes = table.by_column(terms), table.by_column(np.abs(terms))
        signed = ((-1 if side & 1 else 1, side >> 1) for side in self.followed)
        return any(sign * weights[x] > CANCELLED * sizes[x] for sign, x in signed)

    def _proof(self, multipliers: Vector) -> tuple[set[int], Fraction] | None:
        """The sides whose bounds break the rows' sum, and by how much they do."""
        table, count = RowTable(self.rows, len(self.bounds)), self.points.real_count
        is_open = np.array([low == -inf or high == inf for low, high in self.bounds], bool)
        # Making many columns cancel is slow, and needed only where the excess is tiny.
        for must_cancel in is_open, np.array([low != high for low, high in self.bounds], bool):
            total = exact_sum(table, multipliers, must_cancel, self.store.spend)
            ends = {x: self.bounds[x][w < 0] for x, w in total.terms.items()} if total else {}
            if total is None or any(end in (-inf, inf) for end in ends.values()):
                continue
            excess = sum(w * Fraction(ends[x]) for x, w in total.terms.items()) - total.side
            if excess > 0 or (excess == 0 and total.relation == "<"):
                sides = {2 * x + (weight < 0) for x, weight in total.terms.items()}
                sides = {side for side in sides if side >= 2 * count or side in self.followed}
                fixed = {x for row in np.flatnonzero(multipliers) for x in self.grounds[row]}
                return sides | {2 * x + flip for x in fixed for flip in (0, 1)}, excess
        return None
