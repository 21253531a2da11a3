"""Probing of the objective: try to refute its most optimistic values."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Arm
from fzn_engine.search.constants import PAUSED, REFUTED, SAVED_VALUES

FIRST_FAILURES = 100


class BoundProbing(Arm):
    """The step above the bound doubles when it is refuted, and shrinks when that takes too long."""

    name = "bound probing"
    bound_worth = 2.5  # what it learns under a bound is of no use once that bound is refuted

    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.brancher = strategy.brancher("vsids")
        self.step = 0
        self.failures = FIRST_FAILURES

    def turn(self) -> None:
        low, high = self.store.min(self.objective), self.store.max(self.objective)
        self.step = min(self.step, (high - low) // 2)
        self.search.assumptions.push(self.store.at_most(self.objective, low + self.step))
        outcome = self.run(self.brancher, self.failures, self.work_limit, SAVED_VALUES)
        if outcome == REFUTED:
            self.step = 2 * self.step + 1
        elif outcome == PAUSED:
            self.step //= 2
            self.failures += FIRST_FAILURES // 10
