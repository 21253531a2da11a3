"""For each variable, the constraints that have it."""

from fzn_engine.arrays import ints
from fzn_engine.model.model import Model
from fzn_engine.presolve.workspace import Workspace


class Uses:
    """Those of `x` are `constraints[start[x]:start[x + 1]]`, as they were when this was made."""

    def __init__(self, space: Workspace) -> None:
        self.start = ints(space.model.variable_count + 2)
        self.constraints = ints(0)
        self._fill(space)

    def _fill(self, space: Workspace) -> None:
        model: Model = space.model
        space.count_uses()
        # Each start is kept one place on, until filling moves it there from the one before.
        for x in range(model.variable_count):
            self.start[x + 2] = self.start[x + 1] + space.use_count[x]
        self.constraints = ints(self.start[model.variable_count + 1])
        for constraint in range(model.constraint_count):
            if model.is_live.at[constraint]:
                model.list_variables(constraint, space.scope)
                space.spend(2 + space.scope.size)
                for i in range(space.scope.size):
                    self.constraints[self.start[space.scope.at[i] + 1]] = constraint
                    self.start[space.scope.at[i] + 1] += 1

    def count(self, x: int) -> int:
        return self.start[x + 1] - self.start[x]
