"""Dual fixing: a variable that nothing stops from moving one way goes all the way."""

from fzn_engine.arrays import ints
from fzn_engine.model.constants import (
    AT_MOST_ONE,
    CLAUSE,
    FAR,
    LINEAR,
    NEVER,
    NONE,
    SET_OF_INTEGERS,
    UNLIMITED,
)
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass, Workspace


class DualFixing(Pass):
    """A *move* is a variable's rise (2 * variable) or fall (2 * variable + 1).

    So the move that makes a condition true has the condition's own number.
    """

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.locks = ints(2 * space.model.variable_count)  # by move: the constraints against it
        # An equation that only works out the objective resists what makes that worse, and no more.
        self.objective_row = NONE
        self.objective_sign = 0  # a term worsens the objective if its weight has this sign

    def run(self) -> None:
        model = self.model
        self.space.count_uses()
        if len(model.goals) == 1:
            self._find_objective_row(model.goals[0].variable, model.goals[0].sign)
        self._count_all()
        for x in range(model.variable_count):
            if model.is_eliminated.at[x] or model.sort.at[x] >= SET_OF_INTEGERS:
                continue
            # A far bound may be the end of the range, which would make an absurd solution.
            if not self.locks[2 * x + 1] and model.low.at[x] > -FAR:
                self.space.narrow(x, model.low.at[x], model.low.at[x])
            elif not self.locks[2 * x] and model.high.at[x] < FAR:
                self.space.narrow(x, model.high.at[x], model.high.at[x])

    def _find_objective_row(self, x: Variable, sign: int) -> None:
        model = self.model
        space = self.space
        row = space.last_use[x]
        if space.use_count[x] != 1 or space.is_frozen[x] or model.shape.at[x] != NONE:
            return
        weight: int = model.terms(row).get(x, 0) if model.is_equation(row) else 0
        if abs(weight) != 1:
            return
        # The objective's bound must not stop it from getting as good as the terms can make it.
        others = -weight * sign
        activity = self.activity
        activity.least(row, others)
        worst = model.high.at[x] if sign > 0 else -model.low.at[x]
        best = model.low.at[x] if sign > 0 else -model.high.at[x]
        least = activity.finite + worst - others * model.most.at[row]
        if not activity.infinite_count and least >= best:
            self.objective_row = row
            self.objective_sign = others

    def _count_all(self) -> None:
        model = self.model
        for constraint in range(model.constraint_count):
            if model.is_live.at[constraint]:
                self._add(constraint)
        for x in range(model.variable_count):
            if self.space.is_frozen[x]:
                self._lock_both(x)
        for goal in model.goals:
            self.locks[2 * goal.variable + (0 if goal.sign > 0 else 1)] += 1
            if self.objective_row != NONE:
                self._lock_both(goal.variable)

    def _lock_both(self, x: Variable) -> None:
        self.locks[2 * x] += 1
        self.locks[2 * x + 1] += 1

    def _resists(self, constraint: int, sign: int) -> bool:
        """Whether it can break when its sum rises, or with a sign of -1 falls."""
        model = self.model
        kind = model.kind.at[constraint]
        if constraint == self.objective_row:
            return sign == self.objective_sign
        if kind == LINEAR:
            has_top = model.most.at[constraint] != UNLIMITED
            has_bottom = model.least.at[constraint] != -UNLIMITED
        else:
            has_top = kind != CLAUSE
            has_bottom = kind != AT_MOST_ONE
        if model.when.at[constraint] != NEVER and (has_top if sign > 0 else has_bottom):
            return True
        return model.unless.at[constraint] != NEVER and (has_bottom if sign > 0 else has_top)

    def _add(self, constraint: int) -> None:
        model = self.model
        self.space.spend(4 + 2 * model.length(constraint))
        if model.kind.at[constraint] > AT_MOST_ONE:
            model.list_variables(constraint, self.space.scope)
            for i in range(self.space.scope.size):
                self._lock_both(self.space.scope.at[i])
            return
        self.locks[model.when.at[constraint]] += 1
        self.locks[model.unless.at[constraint]] += 1
        on_rise = 1 if self._resists(constraint, 1) else 0
        on_fall = 1 if self._resists(constraint, -1) else 0
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            self.locks[model.condition(i)] += on_rise
            self.locks[model.condition(i) ^ 1] += on_fall
