"""Dual fixing: a variable that nothing stops from moving one way goes all the way."""

from fzn_engine.model.constants import FAR, SET_OF_INTEGERS
from fzn_engine.presolve.columns.locks import Locks
from fzn_engine.presolve.workspace import Pass


class DualFixing(Pass):
    def run(self) -> None:
        model = self.model
        self.space.count_uses()
        locks = Locks(self.space)
        for x in range(model.variable_count):
            if model.is_eliminated.at[x] or model.sort.at[x] >= SET_OF_INTEGERS:
                continue
            # A far bound may be the end of the range, which would make an absurd solution.
            if not locks.count[2 * x + 1] and model.low.at[x] > -FAR:
                self.space.narrow(x, model.low.at[x], model.low.at[x])
            elif not locks.count[2 * x] and model.high.at[x] < FAR:
                self.space.narrow(x, model.high.at[x], model.high.at[x])
