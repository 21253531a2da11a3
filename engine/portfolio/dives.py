"""A plain dive, with the least values or with the greatest."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Arm
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import ASSIGN

FAILURES = 20


class PlainDive(Arm):
    """It solves some models at once that the annotation, and all that learns from it, do not."""

    name = "plain dive"

    def __init__(self, strategy: Strategy, value: str) -> None:
        super().__init__(strategy)
        self.value = value

    def turn(self) -> None:
        strategy = self.strategy
        phase = strategy.phase(strategy.problem.variables, "lexico", self.value, ASSIGN)
        self.run(InTurn(strategy.stepper, [phase, strategy.remainder]), FAILURES, self.work_limit)
