"""Run the simplex on rows that come and go, and on columns that may have no bounds."""

from typing import cast

import numpy as np

from fzn_engine.arrays import Doubles, longs_of
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.core.store import Store
from fzn_engine.lp.constants import INFEASIBLE, INFINITE, OPTIMAL, UNFINISHED
from fzn_engine.lp.reals.table import Mask, Places, RowTable, Vector
from fzn_engine.lp.scaling import geometric_scales
from fzn_engine.lp.simplex.dual import Simplex

TOLERANCE = 1e-9
FINEST_TOLERANCE = 1e-12
LOOSEST_TOLERANCE = 1e-6
COST_SIZE = 2.0**10  # which makes the simplex's nudges small beside the costs
TILT = 1e-8  # of a scaled cost; see `multipliers`
LEAST_PASSING_WEIGHT = 1e-3
FULL_SCALING = 10  # times the usual passes, and the usual doublings
NOISE = 1e-9  # as a part of the numbers that cancel
# The simplex needs two bounds on each column, so a far one is replaced by an artificial one.
# That moves out if the result leans on it.
FIRST_REACH = 1e4
NEAR = 1e7  # a bound within this is kept
WIDENING = 1e3
LAST_REACH = 1e13
ROUNDS_ALONE = 3  # after so many rounds all artificial bounds move together
SLICE = 2_000_000  # of work, between two looks at whether the simplex has stalled


@np.errstate(all="ignore")
def scales_of(table: RowTable, effort: int = 1) -> Vector:
    # The weights of a row that is rewritten come and go, and may be all but 0.
    is_passing = np.isin(table.owners, list(table.rewritten))
    used = np.abs(table.weights) > LEAST_PASSING_WEIGHT * is_passing
    owners, columns = longs_of(table.owners[used]), longs_of(table.columns[used])
    sizes = cast(Doubles, np.log2(np.abs(np.nan_to_num(table.weights[used]))).data)
    return np.asarray(geometric_scales(owners, columns, sizes, (table.height, table.width), effort))


class RealProgram:
    """Bounds are given by side: the least value of each column, and then of its negation."""

    @np.errstate(all="ignore")  # huge weights spoil only what it proposes
    def __init__(
        self, store: Store, table: RowTable, objective: int = NONE, scale: Vector | None = None
    ) -> None:
        """It minimises a side."""
        self.store = store
        self.table = table
        self.objective = objective
        self.simplex = Simplex(table.width, store)
        self.basis = self.simplex.basis
        self.scale = scales_of(table) if scale is None else scale
        self.row_scale = np.ones(table.height)
        self.reset_artificial_bounds()
        self.is_artificial = np.zeros(2 * table.width, bool)
        self.is_far = False  # the last solve leant on one that can go no further
        self.point: Vector = np.zeros(table.width)
        self.outcome = UNFINISHED
        self.is_rewritten = False
        self.definition, self.definition_factor = NONE, 0.0
        self.costs, self.cost_scale = np.zeros(table.width), 1.0
        self._load()
        self._write_matrix()

    def reset_artificial_bounds(self) -> None:
        self.reach = np.full(2 * self.table.width, FIRST_REACH)
        self.reach[::2] = 0.0  # a free column that does not matter then stays at 0

    def _load(self) -> None:
        table, columns = self.table, self.table.columns.tolist()
        for row in range(table.height):
            for i in range(table.starts[row], table.starts[row + 1]):
                self.basis.matrix.add_entry(columns[i], 1.0)
            self.basis.close_row(0.0, 0.0)
            self.store.spend(100 + 20 * (table.starts[row + 1] - table.starts[row]))
        if self.objective != NONE:
            self._find_costs()
        for column, cost in enumerate(self.costs.tolist()):
            self.simplex.set_cost(column, cost, 1.0)

    def start_from(self, old: "RealProgram", rows: Places) -> None:
        """Take the basis of a program whose given rows are the first of this one."""
        basis, width = self.basis, self.table.width
        places = np.append(np.arange(width), width + rows)
        np.asarray(basis.is_basic)[: len(places)] = np.asarray(old.basis.is_basic)[places]
        np.asarray(basis.edge)[: len(places)] = np.asarray(old.basis.edge)[places]
        np.asarray(basis.value)[:width] = old.point / self.scale
        self.simplex.pivots, self.reach = old.simplex.pivots, old.reach

    def _find_costs(self) -> None:
        """The terms of an equation for the objective guide the simplex better than it does."""
        table, column, costs = self.table, self.objective >> 1, self.costs
        costs[column] = sign = -1.0 if self.objective & 1 else 1.0
        entries = np.flatnonzero((table.columns == column) & table.is_equation[table.owners])
        for entry in entries.tolist():
            row = int(table.owners[entry])
            if table.rows[row].switch == NONE and len(table.rows[row].terms) > 1:
                part = slice(table.starts[row], table.starts[row + 1])
                self.definition, self.definition_factor = row, sign / table.weights[entry]
                costs[table.columns[part]] = -self.definition_factor * table.weights[part]
                costs[column] = 0.0
                break
        costs *= self.scale
        if costs.any():  # tiny ones may all have become 0
            self.cost_scale = COST_SIZE / np.exp(np.log(np.abs(costs[costs != 0])).mean())
            costs *= self.cost_scale

    def _write_matrix(self) -> None:
        table = self.table
        weights = table.weights * self.scale[table.columns]
        largest = table.largest(weights)
        self.row_scale = 1 / np.where(largest > 0, largest, 1.0)
        scaled = weights * self.row_scale[table.owners]
        np.asarray(self.basis.matrix.row_value)[: len(weights)] = scaled
        np.asarray(self.basis.shift)[:] = 0.0
        self.basis.is_stale = True
        self.is_rewritten = False

    def _boxed(self, least: Vector) -> Vector:
        """The scaled bounds of the columns."""
        least = least / np.repeat(self.scale, 2)
        centre = np.clip(0.0, least[::2], -least[1::2])
        centres = np.stack([centre, -centre], 1).ravel()
        artificial = centres - self.reach * np.maximum(1.0, 1e-3 * np.abs(centres))
        self.is_artificial = (least < artificial) & (least < centres - NEAR)
        return np.asarray(np.where(self.is_artificial, artificial, least))

    def _set_bounds(self, least: Vector, is_active: Mask) -> None:
        """A side that a row does not have is put beyond its reach, so that no basis is lost."""
        table, basis, width = self.table, self.basis, self.table.width
        least = self._boxed(least)
        sizes = np.maximum(np.abs(least[::2]), np.abs(least[1::2])) * self.scale
        far = table.by_row(np.abs(table.weights) * sizes[table.columns]) + np.abs(table.most)
        far = np.exp2(np.ceil(np.log2(1 + far * self.row_scale)) + 1)
        most = table.most * self.row_scale
        low = np.concatenate([least[::2], np.where(is_active, -most, -far)])
        high = np.concatenate([-least[1::2], np.where(is_active & table.is_equation, -most, far)])
        old_low, old_high = (np.asarray(ends)[: len(low)] for ends in (basis.low, basis.high))
        changed = np.flatnonzero((low != old_low) | (high != old_high))
        changes = zip(changed.tolist(), low[changed].tolist(), high[changed].tolist())
        for column, least_value, most_value in changes:
            basis.set_bounds(column, least_value, most_value)
        self.store.spend(15_000 + 20 * len(changed) + len(table.weights) + 2 * width)

    # Solving

    def solve(self, least: Vector, is_active: Mask, tolerance: float = TOLERANCE) -> int:
        """OPTIMAL sets `point`. No outcome is to be trusted without a proof."""
        if self.is_rewritten:
            self._write_matrix()
        self.basis.is_stale |= tolerance != self.basis.tolerance
        self.basis.tolerance = tolerance
        for rounds in range(FOREVER):
            self._set_bounds(least, is_active)
            self.outcome = self._run_simplex()
            is_late = rounds >= ROUNDS_ALONE
            if self.outcome == UNFINISHED or not self._move_artificial_bounds(is_late):
                break
        if self.outcome == OPTIMAL:
            values = np.asarray(self.basis.value)[: self.table.width] * self.scale
            values[np.isnan(values)] = 0.0  # huge weights overflow, and any point may be proposed
            self.point = np.clip(values, least[::2], -least[1::2])
        return self.outcome

    def _run_simplex(self) -> int:
        patience = 1000 + 20 * (self.table.height + self.table.width)
        while self.basis.tolerance <= LOOSEST_TOLERANCE:
            last_pivot = self.simplex.pivots + patience
            for _ in range(patience):
                if (outcome := self.simplex.solve(SLICE, INFINITE)) != UNFINISHED:
                    return outcome
                if self.simplex.pivots > last_pivot:
                    break
            self.basis.tolerance *= 30
            self.basis.is_stale = True
        return UNFINISHED

    def _move_artificial_bounds(self, moves_all: bool) -> bool:
        self.is_far = False
        if not self.is_artificial.any():
            return False
        table = self.table
        terms = self.multipliers()[table.owners] * table.weights
        weights, sizes = table.by_column(terms), table.by_column(np.abs(terms))
        matters = np.abs(weights) > NOISE * sizes
        if self.outcome == OPTIMAL:
            matters &= np.asarray(self.basis.is_basic)[: table.width] == 0
        if self.outcome == OPTIMAL and self.objective != NONE:
            # The objective's own weight is what the others bound, unless it has no equation.
            own, sign = self.objective >> 1, -1.0 if self.objective & 1 else 1.0
            weights[own] += sign
            matters[own] = abs(weights[own]) > NOISE * (1 + sizes[own])
        pulls = np.stack([matters & (weights > 0), matters & (weights < 0)], 1).ravel()
        leans = self.is_artificial & pulls
        moving = leans & (self.reach < LAST_REACH)
        self.is_far = bool(leans.any())
        if not moving.any():
            return False
        if moves_all:
            self.reach = np.maximum(self.reach, max(FIRST_REACH, self.reach[moving].max()))
        self.reach[moving] = np.maximum(FIRST_REACH, WIDENING * self.reach[moving])
        return True

    def multipliers(self, tilt: Vector | float = 0.0) -> Vector:
        """Under them the rows add up to one that bounds the objective, or that cannot hold.

        A basic column's weight there is 0 but for rounding. Where it lacks a bound, the wrong sign
        would spoil the row, so a tilt of 1 makes that weight a little positive, and -1 negative.
        """
        simplex, height = self.simplex, self.table.height
        if self.outcome == INFEASIBLE:
            factor = -simplex.ray_sign
        else:
            np.asarray(simplex.true_cost)[:] = self.costs - TILT * tilt
            simplex.find_duals()
            factor = -1 / self.cost_scale
        scaled = np.asarray(simplex.multipliers.at)[:height]
        is_noise = np.abs(scaled) <= 1e-14 * np.abs(scaled).max(initial=0.0)
        multipliers = np.where(is_noise, 0.0, factor * scaled * self.row_scale)
        if self.outcome != INFEASIBLE and self.definition != NONE:
            multipliers[self.definition] -= self.definition_factor
        multipliers[~np.isfinite(multipliers)] = 0.0
        return np.where(self.table.is_equation, multipliers, np.maximum(0.0, multipliers))

    def tableau_multipliers(self, column: int) -> Vector:
        """Under them a basic column has a weight of 1, and the other basic ones have none."""
        if not self.basis.is_basic[column]:
            return np.zeros(self.table.height)
        self.simplex.find_inverse_row(self.basis.row_of[column])
        scaled = np.asarray(self.simplex.multipliers.at)[: self.table.height]
        return np.where(np.abs(scaled) > 1e-12, scaled * self.row_scale * self.scale[column], 0.0)
