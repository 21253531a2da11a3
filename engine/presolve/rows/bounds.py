"""Narrow each variable to what the rest of a row leaves room for."""

from fzn_engine.model.constants import LINEAR, UNLIMITED
from fzn_engine.presolve.workspace import Pass


class Bounds(Pass):
    """One sweep. Reaching the fixpoint is left to the engine, which knows how to end creeping."""

    def run(self) -> None:
        model = self.model
        for row in range(model.constraint_count):
            if model.is_plain(row, LINEAR):
                self._propagate(row, 1, model.most.at[row])
                self._propagate(row, -1, -model.least.at[row])

    def _propagate(self, row: int, sign: int, most: int) -> None:
        model = self.model
        activity = self.activity
        if most == UNLIMITED:
            return
        self.space.spend(4 + 3 * model.length(row))
        activity.least(row, sign)
        if activity.infinite_count > 1:
            return
        for term in range(model.start.at[row], model.end.at[row]):
            own = activity.least_of(term, sign)
            weight = sign * model.weight.at[term]
            if not weight or (activity.infinite_count and own != -UNLIMITED):
                continue
            room = most - activity.finite + (0 if own == -UNLIMITED else own)
            if weight > 0:
                self.space.narrow(model.operand.at[term], -UNLIMITED, room // weight)
            else:
                self.space.narrow(model.operand.at[term], -(room // -weight), UNLIMITED)
