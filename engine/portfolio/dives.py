"""Two plain dives, one with the least values and one with the greatest."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Arm
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import ASSIGN

FAILURES = 20


class PlainDives(Arm):
    """They solve some models at once that the annotation, and all that learns from it, do not."""

    name = "plain dives"

    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.values = ["max", "min"]

    def turn(self) -> None:
        strategy = self.strategy
        phase = strategy.phase(strategy.problem.variables, "lexico", self.values.pop(), ASSIGN)
        self.run(InTurn(strategy.stepper, [phase, strategy.remainder]), FAILURES, self.work_limit)
