"""Remove a variable that only one constraint has, where that constraint can give its value."""

from fzn_engine.model.constants import ALWAYS, FIRST_GLOBAL, LIMIT, NEVER, NONE, PARITY, VARIABLE
from fzn_engine.model.kinds import RESULTS
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.functions import always_fits
from fzn_engine.presolve.workspace import Pass


class Unused(Pass):
    """Goes from the last constraint to the first, so a chain of definitions falls in one sweep."""

    def run(self) -> None:
        model = self.model
        self.space.count_uses()
        for constraint in range(model.constraint_count - 1, -1, -1):
            if not model.is_live.at[constraint]:
                continue
            self.space.spend(2 + model.length(constraint))
            when = model.when.at[constraint]
            if model.is_reified(constraint):
                if model.kind.at[constraint] <= PARITY and self._is_alone(when >> 1):
                    self._drop(when >> 1, constraint)
            elif model.is_equation(constraint):
                self._take_slack(constraint)
            elif model.kind.at[constraint] >= FIRST_GLOBAL and model.kind.at[constraint] in RESULTS:
                self._drop_if_total(constraint, RESULTS[model.kind.at[constraint]])

    def _drop_if_total(self, constraint: int, position: int) -> None:
        argument = self.model.start.at[constraint] + position
        if self.model.weight.at[argument] != VARIABLE:
            return
        result = self.model.operand.at[argument]
        if self.space.use_count[result] == 1 and not self.space.is_kept[result]:
            self.model.list_variables(constraint, self.space.scope)
            self.space.spend(500 + 50 * self.space.scope.size)
            if not self.model.is_fixed(result) and always_fits(self.model, constraint, result):
                self._drop(result, constraint)

    def _is_alone(self, variable: Variable) -> bool:
        if self.space.use_count[variable] != 1 or self.space.is_kept[variable]:
            return False
        return self.model.shape.at[variable] == NONE and not self.model.is_fixed(variable)

    def _drop(self, variable: Variable, constraint: int) -> None:
        scope = self.space.scope
        self.model.list_variables(constraint, scope)
        for i in range(scope.size):
            self.space.use_count[scope.at[i]] -= 1
        self.space.eliminate(variable, constraint)

    def _take_slack(self, row: int) -> None:
        """What is left of the equation must lie where the variable can make up for it."""
        model = self.model
        chosen: int = NONE
        for i in range(model.start.at[row], model.end.at[row]):
            variable = model.operand.at[i]
            is_later = chosen == NONE or variable > model.operand.at[chosen]
            if abs(model.weight.at[i]) == 1 and is_later and self._is_alone(variable):
                chosen = i
        if chosen == NONE:
            return
        slack = model.operand.at[chosen]
        first = model.most.at[row] - model.weight.at[chosen] * model.low.at[slack]
        second = model.most.at[row] - model.weight.at[chosen] * model.high.at[slack]
        if max(abs(first), abs(second)) > LIMIT:
            return
        for i in range(model.start.at[row], model.end.at[row]):
            if i != chosen:
                model.add_term(model.weight.at[i], model.operand.at[i])
        model.derive(model.close_row(min(first, second), max(first, second), ALWAYS, NEVER), row)
        self.space.eliminate(slack, row)
