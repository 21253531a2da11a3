"""The linear program: the simplex, on a box of bounds and those rows that have mattered."""

from math import exp, log

from fzn_engine.arrays import Doubles, doubles
from fzn_engine.core.constants import NONE
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.combination import Combination
from fzn_engine.lp.constants import (
    CUT_OFF,
    ENDLESS,
    INFEASIBLE,
    OPTIMAL,
    REAL_TOLERANCE,
    UNFINISHED,
)
from fzn_engine.lp.limits import Limits
from fzn_engine.lp.pool import Pool
from fzn_engine.lp.rows import Rows
from fzn_engine.lp.scaling import Scaler
from fzn_engine.lp.simplex.dual import Simplex

FINE_COSTS = 1024.0  # their usual size where there are reals, beside which the nudges are small


class Program:
    """Row 0 says that the costs add up to no more than the goal, which is in no other row.

    No outcome is to be trusted. The proofs are the combinations of rows that it makes.
    """

    def __init__(
        self, rows: Rows, box: ColumnBox, goal: int, scale: "Doubles | None" = None
    ) -> None:
        self.rows = rows
        self.box = box
        self.store = box.store
        self.goal = goal  # a column, or NONE
        self.width = box.count
        self.simplex = Simplex(self.width, self.store)
        self.basis = self.simplex.basis
        self.scale: Doubles = Scaler(rows, box, rows.count).scales(1) if scale is None else scale
        self.pool = Pool(rows, self.basis, self.scale)
        self.limits = Limits(box, self.basis, self.scale)
        self.combination = Combination(rows, box)
        self.cost_scale = 1.0
        self.proof_costs = doubles(self.width)  # whose duals make the proofs
        self.point = doubles(self.width)
        self.is_trying = False  # a solve leaves the rows, the limits and the point as they are
        self._set_costs()
        if goal != NONE:
            self.limits.ignore(goal)

    def _set_costs(self) -> None:
        rows = self.rows
        logarithms = count = 0.0
        for i in range(rows.length(0)):
            cost = rows.weight.at[i] * self.scale[rows.column.at[i]]
            if rows.column.at[i] != self.goal and 1e-300 < abs(cost) < 1e300:
                self.proof_costs[rows.column.at[i]] = cost
                logarithms += log(abs(cost))
                count += 1
        has_reals = not all(self.box.is_whole)
        if has_reals:
            self.basis.tolerance = REAL_TOLERANCE
        self.cost_scale = exp(-logarithms / max(1.0, count)) * (FINE_COSTS if has_reals else 1.0)
        for column in range(self.width):
            self.proof_costs[column] *= self.cost_scale
            width = 1.0 if has_reals else self.box.width(column) / self.scale[column]
            self.simplex.set_cost(column, self.proof_costs[column], width)

    def objective(self) -> float:
        return self.simplex.objective() / self.cost_scale - self.rows.most.at[0]

    def reduced_cost(self, column: int) -> float:
        return self.basis.reduced[column] / (self.cost_scale * self.scale[column])

    def follow(self) -> None:
        """Hear of what has changed since the last solve."""
        self.limits.follow()

    def solve(self, work: int, cutoff: float) -> int:
        """Rows enter from the pool as the point violates them. OPTIMAL sets `point`."""
        work_limit = self.store.work + work
        highest = (cutoff + self.rows.most.at[0]) * self.cost_scale
        rounds: int = 0
        self.follow()
        while True:
            outcome = self.simplex.solve(work_limit - self.store.work, highest)
            if outcome == OPTIMAL and self.simplex.objective() > highest:
                outcome = CUT_OFF
            if self.is_trying:
                return outcome
            if outcome != UNFINISHED and self._widen(outcome == INFEASIBLE, rounds):
                rounds += 1
            elif outcome != OPTIMAL:
                return outcome
            else:
                self._take_point()
                if not (self.pool.is_due() and self.pool.look(self.point)):
                    return OPTIMAL
            self.follow()
            if self.store.work >= work_limit:
                self.simplex.solve(0, highest)
                return UNFINISHED

    def _take_point(self) -> None:
        for column in range(self.width):
            self.point[column] = self.basis.value[column] * self.scale[column]
        self.store.work += self.width >> 3

    def _widen(self, is_ray: bool, rounds: int) -> bool:
        self.limits.is_far = False
        if not (self.limits.artificial.size and (is_ray or self.limits.is_touched())):
            return False
        self.combination.clear()
        if is_ray:
            self.add_ray(self.combination, 1.0)
        else:
            self._add_duals(self.combination, self.simplex.true_cost)
        return self.limits.widen(self.combination, is_ray, rounds)

    # Proofs

    def tilt(self, amount: float) -> None:
        """A basic column's weight in a proof is 0 but for rounding, and where the column lacks a
        bound the wrong sign spoils the proof. A cost that is a little off gives the right one.
        """
        for column in range(self.width):
            cost = self.simplex.true_cost[column]
            self.proof_costs[column] = cost - amount * self.limits.open_direction(column)

    def tilt_simplex(self) -> None:
        """The same for the columns outside the basis, at the price of a slightly lower bound."""
        for column in range(self.width):
            inwards = 1.0 if self.simplex.true_cost[column] < 0 else -1.0
            is_boxed = self.box.width(column) < ENDLESS
            self.simplex.tilt(column, inwards if is_boxed else self.limits.open_direction(column))
            self.proof_costs[column] = self.basis.cost[column]

    def combine_duals(self, total: Combination) -> None:
        """Make the row that bounds the goal."""
        total.clear()
        self._add_duals(total, self.proof_costs)

    def _add_duals(self, total: Combination, costs: Doubles) -> None:
        self.simplex.find_duals(costs)
        self._add_multiplied(total, -1 / self.cost_scale)
        total.add_row(0, 1.0)

    def add_ray(self, total: Combination, factor: float) -> None:
        """After INFEASIBLE: a multiple of the row that cannot hold."""
        self.simplex.find_inverse_row(self.simplex.ray_row)
        self._add_multiplied(total, -self.simplex.ray_sign * factor)

    def _add_multiplied(self, total: Combination, factor: float) -> None:
        multipliers = self.simplex.multipliers
        for k in range(multipliers.nonzeros.size):
            place = multipliers.nonzeros.at[k]
            multiplier = factor * multipliers.at[place] * self.pool.row_scale.at[place]
            total.add_row(self.pool.loaded.at[place], multiplier)
