"""Put a short definition in its variable's place, if that has one use and only implied bounds."""

from fzn_engine.model.constants import LINEAR, NONE
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.activity import Activity
from fzn_engine.presolve.uses import Uses, current_uses
from fzn_engine.presolve.workspace import Workspace

# The variable of a longer sum is worth more to clause learning than its row costs.
LONGEST = 4


class FreeColumns:
    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.model: Model = space.model
        self.activity = Activity(space.model)
        self.uses: Uses = current_uses(space)

    def run(self) -> None:
        model = self.model
        for x in range(model.variable_count):
            if self.uses.count(x) != 2 or self.space.is_kept[x] or model.shape.at[x] != NONE:
                continue
            first = self.uses.constraints[self.uses.start[x]]
            second = self.uses.constraints[self.uses.start[x] + 1]
            if first != second and not model.is_decision.at[x] and not self._try(x, first, second):
                self._try(x, second, first)

    def _term_of(self, row: int, x: Variable) -> int:
        model = self.model
        if model.is_live.at[row] and model.kind.at[row] == LINEAR:
            for i in range(model.start.at[row], model.end.at[row]):
                if model.operand.at[i] == x:
                    return i
        return NONE

    def _try(self, x: Variable, equation: int, row: int) -> bool:
        model = self.model
        length = model.length(equation) + model.length(row) - 2
        # A row of one term is only a literal, and should stay one.
        if length > LONGEST or model.length(row) == 1 or not model.is_equation(equation):
            return False
        own = self._term_of(equation, x)
        used = self._term_of(row, x)
        self.space.spend(30)
        if own == NONE or used == NONE or abs(model.weight.at[own]) != 1:
            return False
        if (
            model.strength.at[equation]
            or model.strength.at[row]
            or not self._is_free(equation, own)
        ):
            return False
        factor = model.weight.at[used] * model.weight.at[own]
        for i in range(model.start.at[equation], model.end.at[equation]):
            if not self.space.is_safe(factor, model.weight.at[i]):
                return False
        return self._substitute(x, equation, row, factor)

    def _is_free(self, equation: int, term: int) -> bool:
        """Whether the other terms keep the variable within its bounds."""
        activity = self.activity
        for sign in range(-1, 2, 2):
            least = activity.least(equation, sign)
            others = least - activity.least_of(term, sign)
            greatest_own = -activity.least_of(term, -sign)
            if (
                activity.infinite_count
                or sign * self.model.most.at[equation] - others > greatest_own
            ):
                return False
        return True

    def _substitute(self, x: Variable, equation: int, row: int, factor: int) -> bool:
        model = self.model
        if not self.space.take_from_sides(row, factor, model.most.at[equation]):
            return False
        for i in range(model.start.at[row], model.end.at[row]):
            if model.operand.at[i] != x:
                model.add_term(model.weight.at[i], model.operand.at[i])
        for i in range(model.start.at[equation], model.end.at[equation]):
            if model.operand.at[i] != x:
                model.add_term(-factor * model.weight.at[i], model.operand.at[i])
        model.replace_terms(row)
        model.note_source(row, equation)
        self.space.eliminate(x, equation)
        return True
