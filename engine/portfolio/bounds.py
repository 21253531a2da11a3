"""Probing of the objective: try to refute its most optimistic values."""

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.trees import RESTART_SCALE
from fzn_engine.search.constants import PAUSED, REFUTED, SAVED_VALUES


class BoundProbing(EnginePart):
    """The step above the bound doubles when it is refuted, and shrinks when that takes too long."""

    key, name = "bounds", "bound probing"
    bound_worth = 2.5  # what it learns under a bound is of no use once that bound is refuted

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.policy = self.strategy.policy("vsids", SAVED_VALUES)
        self.step = 0
        self.failures = RESTART_SCALE

    @staticmethod
    def applies(context: Context) -> bool:
        return context.has_centre and context.is_root_final

    def turn(self) -> None:
        low, high = self.store.min(self.objective), self.store.max(self.objective)
        self.step = min(self.step, (high - low) // 2)
        self.search.assumptions.push(self.store.at_most(self.objective, low + self.step))
        outcome = self.run(self.policy, self.failures, self.work_limit)
        if outcome == REFUTED:
            self.step = 2 * self.step + 1
        elif outcome == PAUSED:
            self.step //= 2
            self.failures += RESTART_SCALE // 10
