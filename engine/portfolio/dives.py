"""Two plain dives, with the least values and with the greatest."""

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.trees import Annotated
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import ASSIGN
from fzn_engine.search.policy import Policy


class PlainDives(EnginePart):
    """They solve some models at once that the annotation, and all that learns from it, do not."""

    key, name = "annotation", "plain dive"

    @staticmethod
    def applies(context: Context) -> bool:
        return Annotated.applies(context)

    def turn(self) -> None:
        strategy, self.is_finished = self.strategy, True
        for value in ("min", "max"):
            if not len(self.search.preferences.best):
                phase = strategy.phase(strategy.problem.variables, "lexico", value, ASSIGN)
                brancher = InTurn(strategy.stepper, [phase, strategy.remainder])
                self.run(Policy(brancher, strategy.listeners), 20, self.work_limit)
