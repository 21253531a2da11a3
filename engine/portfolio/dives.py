"""Plain dives, with the least values and with the greatest."""

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.trees import Annotated
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import ASSIGN, PAUSED
from fzn_engine.search.policy import Policy

FAILURES = 20


class PlainDives(EnginePart):
    """The other parts follow the annotation, or the best solution, and either may lead astray."""

    key, name = "annotation", "plain dive"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.values = ["min", "max"]
        self.work = self.work_limit

    @staticmethod
    def applies(context: Context) -> bool:
        return Annotated.applies(context) or context.has_centre

    def turn(self) -> None:
        """A dive that runs out of work is made again, with more."""
        strategy, stop = self.strategy, self.search.failures + FAILURES
        phase = strategy.phase(strategy.problem.variables, "lexico", self.values[0], ASSIGN)
        policy = Policy(InTurn(strategy.stepper, [phase, strategy.remainder]), strategy.listeners)
        if self.run(policy, FAILURES, self.work) == PAUSED and self.search.failures < stop:
            self.work *= 4
        else:
            del self.values[0]
            self.is_finished = not self.values or self.context.has_centre
