"""Cut down the weights that are larger than the most by which their inequality can fail."""

from fzn_engine.model.constants import LINEAR, UNLIMITED
from fzn_engine.presolve.workspace import Pass


class Coefficients(Pass):
    """One step down on such a term satisfies the row, and still does with the smaller weight."""

    def run(self) -> None:
        model = self.model
        for row in range(model.constraint_count):
            if model.is_live.at[row] and model.kind.at[row] == LINEAR and model.length(row) > 1:
                self.space.spend(2 + 2 * model.length(row))
                if model.least.at[row] == -UNLIMITED and model.most.at[row] != UNLIMITED:
                    self._cut(row, 1, model.most.at[row])
                elif model.most.at[row] == UNLIMITED and model.least.at[row] != -UNLIMITED:
                    self._cut(row, -1, -model.least.at[row])

    def _cut(self, row: int, sign: int, most: int) -> None:
        model = self.model
        high = -self.activity.least(row, -sign)
        overshoot = high - most
        if high == UNLIMITED or overshoot <= 0:
            return
        for i in range(model.start.at[row], model.end.at[row]):
            weight = model.weight.at[i]
            if abs(weight) <= overshoot:
                continue
            variable = model.operand.at[i]
            top = model.high.at[variable] if sign * weight > 0 else model.low.at[variable]
            smaller = overshoot if weight > 0 else -overshoot
            if self.space.take_from_sides(row, weight - smaller, top):
                model.weight.at[i] = smaller
                self.space.changes += 1
