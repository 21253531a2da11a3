"""The linear program as a propagator.

The simplex's multipliers give one row, which is propagated as any sum is. With the duals it bounds
the objective, and its weights are the reduced costs, so it fixes columns too. With a ray it cannot
hold. A wrong multiplier makes that row weaker, and never false.
"""

from fzn_engine.arrays import View, longs
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.double_stack import DoubleStack
from fzn_engine.lp.columns import ColumnTable
from fzn_engine.lp.constants import ENDLESS, INFEASIBLE, LARGEST_WHOLE, OPTIMAL, UNFINISHED
from fzn_engine.lp.program import Program
from fzn_engine.propagators.resting import Resting
from fzn_engine.stack import Stack

# A row is recorded as its number of premises, and two words for each: a view and its bound. Beside
# them stand two doubles: what the sum loses with each unit of that bound, and without it.
PREMISE = 2


class Relaxed(Resting):
    """It watches nothing, and runs only when it has been woken."""

    def __init__(self, engine: Engine, program: Program, columns: ColumnTable) -> None:
        Resting.__init__(self, engine.because, 0)
        self.engine = engine
        self.program = program
        self.columns = columns
        self.box = program.box
        self.row = program.combination
        self.explanation_cost = 1000
        self.fixes_columns = True
        self.budget = 0  # of work, for the call that is due
        self.outcome = UNFINISHED
        self.value = 0.0  # of the objective, at the last call
        self.root_value: float = -ENDLESS  # the greatest at the root
        self.conflicts = 0
        self.spent = 0
        self.seen = longs(4 * program.width, FOREVER)  # by side: its view's bound, and the root's
        # A cell holds the number of the last row that was propagated on this branch.
        self.row_number = 1
        self.propagated: int = engine.store.new_cells(1, 0)
        self.last_pivots = 0
        self.last_cutoff = 0.0
        self.recorded_row = NONE
        self.amounts = DoubleStack()  # beside the store's `recorded`
        self.kept = Stack()

    def wake(self, budget: int) -> None:
        self.budget = budget
        self.engine.enqueue(self.id)

    def solve_root(self, work: int) -> int:
        self.wake(work)
        return self.outcome if self.engine.settle() else INFEASIBLE

    def propagate(self) -> bool:
        if not self.budget:
            return True
        started = self.store.work
        events = self.store.event_count
        budget = self.budget
        consistent = self.check()
        self.budget = 0
        self.spent += self.store.work - started
        self.conflicts += not consistent
        if consistent and self.outcome == OPTIMAL and self.store.event_count > events + 1:
            self.wake(max(0, budget - (self.store.work - started)))
        return consistent

    def follow_engine(self) -> None:
        """Where the simplex keeps a real's first bounds, a proof is shorter with the root's."""
        box, store, columns = self.box, self.store, self.columns
        self.program.pool.is_deep = store.level > 0
        store.spend(20 + (box.count >> 1))
        for side in range(2 * box.count):
            bound = store.bounds[columns.view.at[side]]
            at_root = store.root_bounds[columns.view.at[side]]
            if bound != self.seen[2 * side] or at_root != self.seen[2 * side + 1]:
                self.seen[2 * side] = bound
                self.seen[2 * side + 1] = at_root
                box.least[side] = box.at_root[side] = columns.value_of(side, at_root)
                is_used = self.program.limits.is_followed[side >> 1] or box.least[side] == -ENDLESS
                if is_used or side >> 1 == self.program.goal:
                    box.least[side] = columns.value_of(side, bound)

    def cutoff(self) -> float:
        goal = self.program.goal
        return ENDLESS if goal == NONE else -self.box.least[2 * goal + 1]

    def check(self) -> bool:
        program = self.program
        self.follow_engine()
        cutoff = self.cutoff()
        self.outcome = program.solve(self.budget, cutoff + 0.01 + 1e-6 * abs(cutoff))
        if self.outcome == INFEASIBLE:
            self.row.clear()
            program.add_ray(self.row, 1.0)
            return self.refute(self.row.slack(NONE))
        if program.goal == NONE or not self.note_value():
            return True
        program.combine_duals(self.row)
        return self.bound_goal(-self.row.slack(program.goal), 0.0)

    def note_value(self) -> bool:
        """Return whether the duals could show anything new."""
        before, self.value = self.value, self.program.objective()
        if self.store.level == 0:
            self.root_value = max(self.root_value, self.value)
        pivots = self.program.simplex.pivots
        is_same = pivots == self.last_pivots and self.cutoff() == self.last_cutoff
        is_same = is_same and abs(self.value - before) <= 1e-12 * abs(before)
        if is_same and self.store.cells.at[self.propagated] == self.row_number:
            return False
        self.row_number += 1
        self.store.set_cell(self.propagated, self.row_number)
        self.last_pivots = pivots
        self.last_cutoff = self.cutoff()
        return True

    def unmet_side(self) -> int:
        """An undecided one that would switch on a row which the point breaks, or NONE."""
        return NONE

    # Inferences from the row. Each returns False on a conflict.

    def refute(self, slack: float) -> bool:
        self.recorded_row = NONE
        return not slack < 0 or self.store.fail(self.id, self._tag(NONE, -slack, 0, 0.0))

    def bound_goal(self, least: float, least_rise: float) -> bool:
        """The row says that the goal is no less than that."""
        goal, row = self.program.goal, self.row
        room = self.cutoff() - least
        if not room >= 0:
            return self.refute(room)
        self.recorded_row = NONE
        if self.box.is_whole[goal]:
            whole = -self.box.floor(-least)
            if whole > self.box.least[2 * goal] and not self._raise(
                2 * goal, whole, least - whole + 1
            ):
                return False
        elif least > self.box.least[2 * goal] + least_rise and not self._raise(
            2 * goal, least, 0.0
        ):
            return False
        for k in range(row.columns.size if self.fixes_columns and room < ENDLESS else 0):
            column = row.columns.at[k]
            gain = row.gain(column)
            if (
                self.box.is_whole[column]
                and column != goal
                and gain * self.box.width(column) > room
            ):
                side = row.side_of(column)
                steps = self.box.floor(room / gain)
                most = self.box.least[side] + steps
                if not self._raise(side ^ 1, -most, gain * (steps + 1) - room):
                    return False
        return True

    def _raise(self, side: int, value: float, excess: float) -> bool:
        """The row would fail by the excess, were the side one less."""
        if self.box.is_whole[side >> 1] and not abs(value) < LARGEST_WHOLE:
            return True
        view, bound = self.columns.view.at[side], self.columns.view_bound(side, value)
        gain = self.row.gain(side >> 1) if self._is_plain_integer(side >> 1) else 0.0
        return self.store.tighten(view, bound, self.id, self._tag(side ^ 1, excess, bound, gain))

    def _is_plain_integer(self, column: int) -> bool:
        return self.box.is_whole[column] != 0 and not self.columns.is_literal.at[column]

    def _record_row(self) -> None:
        """The basis will long have moved on when analysis asks, so keep the raised bounds."""
        recorded, row = self.store.recorded, self.row
        self.recorded_row = recorded.reserve(1)
        for k in range(row.columns.size if self.store.level else 0):
            column = row.columns.at[k]
            side = row.side_of(column)
            if self.box.least[side] > self.box.at_root[side] and row.gain(column) > 0:
                weight = abs(row.weight[column]) + row.error(column)
                loss = weight * (self.box.least[side] - self.box.at_root[side])
                self._record(side, weight if self._is_plain_integer(column) else 0.0, loss)
        if self.store.level:
            for k in range(2 * row.unsure.size):
                self.record_bound(2 * row.unsure.at[k >> 1] + (k & 1))
            self.record_conditions()
        recorded.at[self.recorded_row] = (recorded.size - self.recorded_row - 1) // PREMISE

    def _record(self, side: int, weight: float, loss: float) -> None:
        self.amounts.put(self.store.recorded.size, weight)
        self.amounts.put(self.store.recorded.size + 1, loss)
        self.store.recorded.push(side)
        self.store.recorded.push(self.seen[2 * side])

    def record_bound(self, side: int) -> None:
        """One that no explanation may leave out."""
        self._record(side, -1.0, ENDLESS)

    def record_conditions(self) -> None:
        """Call `record_bound` for those under which the rows that were added hold."""

    def _tag(self, own_side: int, excess: float, bound: int, gain: float) -> int:
        if self.recorded_row == NONE:
            self._record_row()
        recorded = self.store.recorded
        self.amounts.put(recorded.size, excess)
        self.amounts.put(recorded.size + 1, gain)
        recorded.push(self.recorded_row)
        recorded.push(own_side)
        recorded.push(bound)
        return recorded.size - 3

    def explain(self, tag: int, view: View, value: int) -> None:
        """The raised bounds, with as many dropped or weakened as the excess allows."""
        recorded, amounts = self.store.recorded, self.amounts
        first = recorded.at[tag]
        excess = amounts.at[tag] + amounts.at[tag + 1] * max(0, recorded.at[tag + 2] - value)
        self.kept.size = 0
        for k in range(recorded.at[first]):
            premise = first + 1 + k * PREMISE
            if recorded.at[premise] != recorded.at[tag + 1] or amounts.at[premise] < 0:
                self.kept.push(premise)
        self.store.spend(2 * self.kept.size)
        # The cheap ones go first, in three sweeps that cost less than sorting would.
        excess = self._drop(0.999 * excess, 2.0 / (self.kept.size + 2))
        excess = self._drop(self._drop(excess, 0.25), 1.0)
        for k in range(self.kept.size):
            premise = self.kept.at[k]
            side, bound = recorded.at[premise], recorded.at[premise + 1]
            if self.columns.is_literal.at[side >> 1] and bound >= self.columns.threshold.at[side]:
                bound = self.columns.threshold.at[side]
            elif 0 < amounts.at[premise] < excess and abs(bound) < LARGEST_WHOLE:
                give: int = int(min(1e15, excess / amounts.at[premise]))
                excess -= give * amounts.at[premise]
                bound -= give
            self.because.at_least(self.columns.view.at[side], bound)

    def _drop(self, excess: float, part: float) -> float:
        most = part * excess
        count: int = 0
        for k in range(self.kept.size):
            loss = self.amounts.at[self.kept.at[k] + 1]
            if loss < min(most, excess):
                excess -= loss
            else:
                self.kept.at[count] = self.kept.at[k]
                count += 1
        self.kept.size = count
        return excess
