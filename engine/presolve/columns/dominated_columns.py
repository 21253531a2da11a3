"""Fix a variable whose place another can take, at no loss in any row or in the objective."""

from fzn_engine.arrays import longs
from fzn_engine.model.constants import AT_MOST_ONE, CLAUSE, FAR, LINEAR, NONE, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.activity import Activity
from fzn_engine.presolve.columns.locks import Locks
from fzn_engine.presolve.uses import Uses, current_uses
from fzn_engine.presolve.workspace import Workspace

LONGEST_ROW = 200
MOST_USES = 100


class DominatedColumns:
    """Say that no constraint minds `x` rising by one as `y` falls by one. If some constraint also
    leaves no room for `y` above its least while `x` is at its greatest, the exchange is always
    possible, and `y` may stay at its least.
    """

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.model: Model = space.model
        self.uses: Uses = current_uses(space)
        self.locks = Locks(space, True)
        self.activity = Activity(space.model)
        self.difference = longs(space.model.constraint_count)

    def run(self) -> None:
        model = self.model
        self.space.start_trial()
        for row in range(model.constraint_count):
            if not 1 < model.length(row) <= LONGEST_ROW or not self.space.is_paying():
                continue
            if model.is_plain(row, AT_MOST_ONE):
                self._look_at(row, 1, 1)
            elif model.is_plain(row, LINEAR) and row != self.locks.objective_row:
                self._look_at(row, 1, model.most.at[row])
                self._look_at(row, -1, -model.least.at[row])

    def _look_at(self, row: int, sign: int, most: int) -> None:
        model = self.model
        least = self.activity.least(row, sign)
        if most == UNLIMITED or least == -UNLIMITED:
            return
        for i in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[i]
            weight = sign * model.weight.at[i]
            self.space.spend(4)
            if weight <= 0 or not self._is_simple(x):
                continue
            width = model.high.at[x] - model.low.at[x]
            if not self.space.is_safe(weight, width):
                continue
            self.space.spend(model.length(row))
            for k in range(model.start.at[row], model.end.at[row]):
                y = model.operand.at[k]
                other = sign * model.weight.at[k]
                is_shut_out = other > 0 and other > most - least - weight * width
                if is_shut_out and x != y and self._is_simple(y) and self._can_exchange(x, y):
                    self.space.narrow(y, model.low.at[y], model.low.at[y])

    def _is_simple(self, x: Variable) -> bool:
        space = self.space
        if space.is_kept[x] or space.is_in_global[x] or self.uses.count(x) > MOST_USES:
            return False
        is_near = max(self.model.high.at[x], -self.model.low.at[x]) < FAR
        return is_near and self.model.shape.at[x] == NONE and not self.model.is_fixed(x)

    def _can_exchange(self, x: Variable, y: Variable) -> bool:
        uses = self.uses
        is_harmless = self._add_column(x, 1) and self._add_column(y, -1)
        for z in (x, y):
            for i in range(uses.start[z], uses.start[z + 1]):
                constraint = uses.constraints[i]
                change = self.difference[constraint]
                self.difference[constraint] = 0
                if change and self.locks.resists(constraint, 1 if change > 0 else -1):
                    is_harmless = False
        return is_harmless

    def _add_column(self, x: Variable, sign: int) -> bool:
        """False if it is in a constraint that is no sum of it."""
        model = self.model
        previous: int = NONE
        for i in range(self.uses.start[x], self.uses.start[x + 1]):
            constraint = self.uses.constraints[i]
            kind = model.kind.at[constraint]
            is_condition = (
                x == model.when.at[constraint] >> 1 or x == model.unless.at[constraint] >> 1
            )
            if is_condition or constraint == previous or kind not in (LINEAR, CLAUSE, AT_MOST_ONE):
                return False
            previous = constraint
            self.space.spend(4 + (model.length(constraint) >> 2))
            term = model.start.at[constraint]
            while model.operand.at[term] != x:
                term += 1
            if abs(model.weight.at[term]) > FAR:
                return False
            self.difference[constraint] += sign * model.weight.at[term]
        return True
