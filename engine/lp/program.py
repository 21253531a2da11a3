"""The linear program: the simplex, with the engine's bounds and those rows that have mattered."""

from heapq import nsmallest
from math import exp, log

from fzn_engine.arrays import Bytes, Doubles, Longs, doubles, flags, grown, longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.lp.combination import Combination
from fzn_engine.lp.constants import ENDLESS, INFINITE, OPTIMAL, UNFINISHED
from fzn_engine.lp.rows import Rows
from fzn_engine.lp.scaling import column_scales
from fzn_engine.lp.simplex.dual import Simplex
from fzn_engine.stack import Stack

# The simplex sees no column wider than this. It only proposes, so that can cost no solution.
WIDEST = 1e11
LEAST_VIOLATION = 1e-7  # over the row's norm
LEAST_ROUND = 50  # rows that may enter at once
# A row leaves when it has been idle for so long. It ages by 1 at each look, and faster if slack.
MOST_IDLE = 16
MOST_IDLE_IN_TREE = 80
SLACK_IDLENESS = 4

# Where a row is.
WAITING = 0
LOADED = 1
DROPPED = 2  # a cut that was of no lasting use


class Program:
    """Row 0 says that the costs add up to no more than the goal's column, and is never loaded."""

    def __init__(self, rows: Rows, goal: int) -> None:
        self.rows = rows
        self.columns = rows.columns
        self.store = rows.columns.store
        self.goal = goal  # a column of its own for the objective, or NONE
        self.width = rows.columns.count
        self.first_cut = rows.count
        self.simplex = Simplex(self.width, self.store)
        self.basis = self.simplex.basis
        self.combination = Combination(rows)
        self.scale: Doubles = column_scales(rows)
        self.cost_scale = 1.0
        self.bounds = longs(2 * self.width, ENDLESS)  # by side, as the simplex has them
        self.point = doubles(self.width)
        self.state = flags(rows.count)
        # By row of the simplex.
        self.loaded = Stack()
        self.row_scale = doubles(64)
        self.idle = Stack()
        self.next_look = 0  # the work at which the pool is worth another look, below the root
        self._set_costs()

    def _set_costs(self) -> None:
        rows = self.rows
        costs: Doubles = doubles(self.width)
        logarithms = 0.0
        for i in range(rows.length(0)):
            column = rows.column.at[i]
            if column != self.goal:
                costs[column] = rows.weight.at[i] * self.scale[column]
                logarithms += log(abs(costs[column]))
        self.cost_scale = exp(-logarithms / max(1, rows.length(0) - 1))
        for column in range(self.width):
            width = self.columns.root_width(column) / self.scale[column]
            self.simplex.set_cost(column, costs[column] * self.cost_scale, width)

    # Solving

    def objective(self) -> float:
        return self.simplex.objective() / self.cost_scale - self.rows.most.at[0]

    def reduced_cost(self, column: int) -> float:
        return self.basis.reduced[column] / (self.cost_scale * self.scale[column])

    def follow_bounds(self) -> None:
        for column in range(self.width):
            low = self.columns.least(2 * column)
            minus_high = self.columns.least(2 * column + 1)
            if low != self.bounds[2 * column] or minus_high != self.bounds[2 * column + 1]:
                self.bounds[2 * column] = low
                self.bounds[2 * column + 1] = minus_high
                self._set_bounds(column, low, -minus_high)
        self.store.spend(20 + (self.width >> 1))

    def _set_bounds(self, column: int, low: float, high: float) -> None:
        nearest = max(low, min(high, 0.0))
        low = max(low, nearest - WIDEST)
        high = min(high, nearest + WIDEST)
        self.basis.set_bounds(column, low / self.scale[column], high / self.scale[column])
        self.store.work += 2

    def solve(self, work: int) -> int:
        """Rows enter from the pool as the point violates them. OPTIMAL sets `point`."""
        work_limit = self.store.work + work
        cutoff: float = INFINITE
        if self.goal != NONE:
            highest = float(self.rows.most.at[0]) - self.columns.least(2 * self.goal + 1)
            cutoff = (highest + 0.01 + 1e-6 * abs(highest)) * self.cost_scale
        while True:
            outcome = self.simplex.solve(work_limit - self.store.work, cutoff)
            if outcome != OPTIMAL:
                return outcome
            for column in range(self.width):
                self.point[column] = self.basis.value[column] * self.scale[column]
            self.store.work += self.width >> 3
            if self.store.level and self.store.work < self.next_look:
                return OPTIMAL
            if self.simplex.objective() > cutoff or not self._look_at_pool():
                return OPTIMAL
            if self.store.work >= work_limit:
                self.simplex.solve(0, cutoff)
                return UNFINISHED

    # Proofs

    def combine_duals(self) -> bool:
        """Make the row that bounds the objective. False if its numbers are too large."""
        self.simplex.find_duals()
        self._propose(-1 / self.cost_scale)
        self.combination.propose(0, 1.0)
        return self.combination.add_proposed() != 0

    def combine_ray(self) -> bool:
        """After INFEASIBLE, make the row that cannot hold."""
        largest = 1e-30
        for k in range(self.simplex.multiplied.size):
            row = self.simplex.multiplied.at[k]
            largest = max(largest, abs(self.simplex.multipliers.at[row]) * self.row_scale[row])
        self._propose(-self.simplex.ray_sign / largest)
        return self.combination.add_proposed() != 0

    def _propose(self, factor: float) -> None:
        for k in range(self.simplex.multiplied.size):
            row = self.simplex.multiplied.at[k]
            multiplier = factor * self.simplex.multipliers.at[row] * self.row_scale[row]
            self.combination.propose_inequality(self.loaded.at[row], multiplier)

    # The pool

    def _look_at_pool(self) -> bool:
        """Load the most violated rows. Return whether there were any."""
        rows = self.rows
        started = self.store.work
        if rows.count > len(self.state):
            self.state = grown(self.state, rows.count)
        violations: Doubles = doubles(rows.count)
        count: int = 0
        for row in range(1, rows.count):
            if self.state[row] == WAITING:
                self.store.work += 1 + (rows.length(row) >> 2)
                violation = -rows.slack(row, self.point) / rows.norm[row]
                if violation > LEAST_VIOLATION + 1e-14 * rows.magnitude[row] / rows.norm[row]:
                    violations[row] = violation
                    count += 1
        self.store.spend(200)
        if count:
            self._unload_idle_rows()
            worst: Longs = _largest(violations, max(LEAST_ROUND, self.loaded.size // 2))
            for k in range(len(worst)):
                self.load(worst[k])
        cost = self.store.work - started + self.simplex.factor.cost
        self.next_look = self.store.work + (2 if count else 6) * cost
        return count > 0

    def load(self, row: int) -> None:
        rows = self.rows
        largest = 0.0
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            largest = max(largest, abs(rows.weight.at[i] * self.scale[rows.column.at[i]]))
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            column = rows.column.at[i]
            self.basis.matrix.add_entry(column, rows.weight.at[i] * self.scale[column] / largest)
        least = -INFINITE if rows.least.at[row] == -ENDLESS else rows.least.at[row] / largest
        most = INFINITE if rows.most.at[row] == ENDLESS else rows.most.at[row] / largest
        self.basis.close_row(least, most)
        if self.loaded.size == len(self.row_scale):
            self.row_scale = grown(self.row_scale, 0)
        self.row_scale[self.loaded.size] = 1 / largest
        self.loaded.push(row)
        self.idle.push(0)
        self.state[row] = LOADED
        self.store.spend(20 + rows.length(row))

    def is_tight(self, place: int) -> bool:
        """Whether a loaded row is at one of its sides."""
        slack = self.width + place
        value = self.basis.value[slack]
        return min(value - self.basis.low[slack], self.basis.high[slack] - value) < 1e-6

    def _unload_idle_rows(self) -> None:
        is_kept: Bytes = flags(self.loaded.size)
        kept: int = 0
        for place in range(self.loaded.size):
            row = self.loaded.at[place]
            idle = self.idle.at[place] + (1 if self.is_tight(place) else SLACK_IDLENESS)
            is_equation = self.rows.least.at[row] == self.rows.most.at[row]
            if is_equation or not self.basis.is_basic[self.width + place]:
                idle = 0
            if idle >= (MOST_IDLE_IN_TREE if self.store.level else MOST_IDLE):
                is_spent = row >= self.first_cut and not self.store.level
                self.state[row] = DROPPED if is_spent else WAITING
                continue
            is_kept[place] = True
            self.loaded.at[kept] = row
            self.idle.at[kept] = idle
            self.row_scale[kept] = self.row_scale[place]
            kept += 1
        if kept < self.loaded.size:
            self.loaded.size = self.idle.size = kept
            self.basis.keep_rows(is_kept)


def _largest(values: Doubles, count: int) -> Longs:
    """The places of so many of the largest values that are not 0."""
    ranked = [(-values[place], place) for place in range(len(values)) if values[place]]
    return longs_of(sorted([pair[1] for pair in nsmallest(count, ranked)]))
