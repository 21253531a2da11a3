"""The linear program as a propagator.

The simplex's multipliers give one exact row, which is propagated as any sum is. With the duals it
bounds the objective, and its weights are the reduced costs, so it fixes columns too. With a ray it
cannot hold. A wrong multiplier makes that row weaker, and never false.
"""

from fzn_engine.arrays import View
from fzn_engine.core.constants import LIMIT, NONE, SLOW
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.lp.constants import INFEASIBLE, INFINITE, OPTIMAL, UNFINISHED
from fzn_engine.lp.program import Program
from fzn_engine.stack import Stack

ROOM = 4e18  # for the least value of the row's sum, beside a bound below 2^62

# A row is recorded as its number of raised terms, and these words for each.
SIDE = 0
VALUE = 1
WEIGHT = 2
COST = 3  # by how much the sum would fall without that bound
TERM = 4


class Relaxed(Propagator):
    """It watches nothing, and runs only when it has been woken."""

    def __init__(self, engine: Engine, program: Program) -> None:
        Propagator.__init__(self, engine.because)
        self.engine = engine
        self.program = program
        self.columns = program.columns
        self.row = program.combination
        self.priority = SLOW
        self.explanation_cost = 1000
        self.fixes_columns = True
        self.budget = 0  # of work, for the call that is due
        self.outcome = UNFINISHED
        self.value = 0.0  # of the objective, at the last call
        self.root_value = -INFINITE  # the greatest at the root
        self.conflicts = 0
        self.spent = 0
        # A cell holds the number of the last row that was propagated on this branch.
        self.row_number = 1
        self.propagated: int = engine.store.new_cells(1, 0)
        self.last_pivots = 0
        self.last_gap = 0.0
        self.recorded_row = NONE
        self.kept = Stack()

    def wake(self, budget: int) -> None:
        self.budget = budget
        self.engine.enqueue(self.id)

    def propagate(self) -> bool:
        if not self.budget:
            return True
        started = self.store.work
        budget = self.budget
        events = self.store.event_count
        self.budget = 0
        self.program.follow_bounds()
        self.outcome = self.program.solve(budget)
        consistent = self._conclude()
        self.spent += self.store.work - started
        self.conflicts += not consistent
        if consistent and self.outcome == OPTIMAL and self.store.event_count > events + 1:
            self.wake(max(0, budget - (self.store.work - started)))
        return consistent

    def _conclude(self) -> bool:
        program = self.program
        if self.outcome == INFEASIBLE:
            return not program.combine_ray() or self._propagate_row()
        if program.goal == NONE:
            return True
        self.value = program.objective()
        if self.store.level == 0:
            self.root_value = max(self.root_value, self.value)
        gap = -self.columns.least(2 * program.goal + 1) - self.value
        is_same = program.simplex.pivots == self.last_pivots and abs(gap - self.last_gap) < 1e-6
        if is_same and self.store.cells.at[self.propagated] == self.row_number:
            return True
        self.row_number += 1
        self.store.set_cell(self.propagated, self.row_number)
        self.last_pivots = program.simplex.pivots
        self.last_gap = gap
        return not program.combine_duals() or self._propagate_row()

    # The exact row

    def _side(self, column: int) -> int:
        return 2 * column + (1 if self.row.weight[column] < 0 else 0)

    def _propagate_row(self) -> bool:
        row = self.row
        goal = self.program.goal
        slack = row.bound
        size = 0.0
        self.store.spend(row.columns.size)
        self.recorded_row = NONE
        for k in range(row.columns.size):
            column = row.columns.at[k]
            low = self.columns.least(self._side(column))
            size += abs(float(row.weight[column]) * float(low))
            if size > ROOM:
                return True
            slack -= abs(row.weight[column]) * low
        if slack < 0:
            return self.store.fail(self.id, self._tag(NONE, max(slack, -LIMIT)))
        for k in range(row.columns.size):
            column = row.columns.at[k]
            is_wanted = row.weight[column] != 0 and (self.fixes_columns or column == goal)
            if is_wanted and not self._limit(column, slack):
                return False
        return True

    def _limit(self, column: int, slack: int) -> bool:
        side = self._side(column)
        # The bounds of the last solve, since one column's change can move another's.
        low = self.program.bounds[side]
        weight = abs(self.row.weight[column])
        width = -self.columns.least(side ^ 1) - low
        if float(weight) * float(width) < 0.99 * slack or slack // weight >= width:
            return True
        high = low + slack // weight
        tag = self._tag(side, slack % weight - weight)
        self.store.recorded.push(weight)
        self.store.recorded.push(-high)
        view = self.columns.view.at[side ^ 1]
        return self.store.tighten(view, self.columns.view_bound(side ^ 1, -high), self.id, tag)

    def _record_row(self) -> None:
        """The basis will long have moved on when analysis asks, so keep the raised terms."""
        recorded = self.store.recorded
        self.recorded_row = recorded.reserve(1)
        for k in range(self.row.columns.size if self.store.level else 0):
            column = self.row.columns.at[k]
            side = self._side(column)
            weight = abs(self.row.weight[column])
            rise = self.program.bounds[side] - self.columns.root_least(side)
            if weight and rise:
                recorded.push(side)
                recorded.push(self.program.bounds[side])
                recorded.push(weight)
                recorded.push(weight * rise if float(weight) * float(rise) < ROOM else 3 * LIMIT)
        recorded.at[self.recorded_row] = (recorded.size - self.recorded_row - 1) // TERM

    def _tag(self, side: int, slack: int) -> int:
        """`slack` is what the row would have, were the inference denied."""
        if self.recorded_row == NONE:
            self._record_row()
        recorded = self.store.recorded
        recorded.push(self.recorded_row)
        recorded.push(side)
        recorded.push(-slack - 1)
        return recorded.size - 3

    def explain(self, tag: int, view: View, value: int) -> None:
        """The raised terms, with as many dropped or weakened as the excess allows."""
        recorded = self.store.recorded
        first = recorded.at[tag]
        own_side = recorded.at[tag + 1]
        excess = recorded.at[tag + 2]
        if own_side != NONE and not self.columns.is_literal.at[own_side >> 1]:
            weaker = recorded.at[tag + 4] - value
            if float(weaker) * float(recorded.at[tag + 3]) < LIMIT >> 1:
                excess += weaker * recorded.at[tag + 3]
        self.kept.size = 0
        for k in range(recorded.at[first]):
            if recorded.at[first + 1 + k * TERM + SIDE] != own_side:
                self.kept.push(first + 1 + k * TERM)
        self.store.spend(2 * self.kept.size)
        # The cheap ones go first, in three sweeps that cost less than sorting would.
        excess = self._drop(excess, 2 * (excess // (self.kept.size + 2)))
        excess = self._drop(excess, excess >> 2)
        excess = self._drop(excess, excess)
        for k in range(self.kept.size):
            term = self.kept.at[k]
            side = recorded.at[term + SIDE]
            give = excess // recorded.at[term + WEIGHT]
            excess -= give * recorded.at[term + WEIGHT]
            bound = self.columns.view_bound(side, recorded.at[term + VALUE] - give)
            self.because.at_least(self.columns.view.at[side], bound)

    def _drop(self, excess: int, most: int) -> int:
        count: int = 0
        for k in range(self.kept.size):
            cost = self.store.recorded.at[self.kept.at[k] + COST]
            if cost <= min(most, excess):
                excess -= cost
            else:
                self.kept.at[count] = self.kept.at[k]
                count += 1
        self.kept.size = count
        return excess
