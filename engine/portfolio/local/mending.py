"""Turn values that are nearly a solution into one, in the engine, which knows every constraint."""

from fzn_engine.arrays import Longs
from fzn_engine.core.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import ASSIGN
from fzn_engine.search.policy import Policy

FAILURES = 100


class Mending(EnginePart):
    def dive(self, values: Longs, choices: list[Variable], times: list[Variable]) -> None:
        """The choices stay where they can, and the times go in their order, each at its least."""
        strategy, main = self.strategy, self.context.post()
        self.context.catch_up()
        if not self.context.is_open():
            return
        views = [main.posting.variables.views[x] for x in sorted(times, key=values.__getitem__)]
        phase = strategy.phase([x for x in views if x != NONE], "lexico", "min", ASSIGN)
        brancher = InTurn(strategy.stepper, [phase, strategy.vsids, strategy.remainder])
        for x in choices:
            main.pins.pin(x, values[x])
        self.run(Policy(brancher, strategy.listeners), FAILURES, self.work_limit, droppable_from=0)
