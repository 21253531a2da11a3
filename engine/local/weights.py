"""What a unit of each constraint's violation costs. It rises while the constraint is broken."""

from fzn_engine.arrays import doubles
from fzn_engine.local.evaluator import Evaluator
from fzn_engine.model.constants import LINEAR

FIRST_WEIGHT = 3.0
GROWTH = 1.05
STEP = 0.2
RELIEF = 0.95  # when nothing is broken
FADING = 0.999  # otherwise, so that old violations are forgotten
PRESSURE = 1.01  # but against a cost, which would keep many light constraints broken for ever


class Weights:
    """All are multiplied by `level`, so that they can fade at once."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.model = evaluator.model
        self.level = 1.0
        self.unit = doubles(evaluator.model.constraint_count, 1.0)  # one over a usual violation
        self._find_units()
        self.reset()

    def _find_units(self) -> None:
        model = self.model
        for row in range(model.constraint_count):
            if model.kind.at[row] == LINEAR and self.evaluator.wiring.is_used[row]:
                total = 1.0
                for i in range(model.start.at[row], model.end.at[row]):
                    total += abs(model.weight.at[i])
                self.unit[row] = (model.length(row) + 1) / total

    def reset(self) -> None:
        self.level = 1.0
        for constraint in range(self.model.constraint_count):
            self.evaluator.weight[constraint] = FIRST_WEIGHT * self.unit[constraint]

    def adapt(self, heeds_cost: bool) -> None:
        evaluator = self.evaluator
        if not evaluator.broken.size:
            self.level *= RELIEF
        else:
            self.level *= PRESSURE if heeds_cost else FADING
        evaluator.state.work += evaluator.broken.size >> 1
        heaviest = 0.0
        for i in range(evaluator.broken.size):
            constraint = evaluator.broken.at[i]
            weight = GROWTH * evaluator.weight[constraint]
            evaluator.weight[constraint] = weight + STEP * self.unit[constraint] / self.level
            heaviest = max(heaviest, weight * self.level)
        if heaviest > 1e12:
            self.level *= 0.5
        if self.level < 1e-50:
            for constraint in range(self.model.constraint_count):
                evaluator.weight[constraint] *= self.level
            self.level = 1.0
