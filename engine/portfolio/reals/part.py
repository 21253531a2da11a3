"""The part of `auto` that searches with the program of the continuous variables."""

from math import inf

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.trees import RESTART_SCALE
from fzn_engine.search import restarts
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.policy import Policy


class RealLinearSearch(EnginePart):
    key = name = "lp"
    patience = inf  # only it can prove much

    def __init__(self, context: Context) -> None:
        from fzn_engine.portfolio.reals.tree import ByRealPoint, add_cuts

        super().__init__(context)
        strategy, completion = self.strategy, context.post().completion
        assert completion is not None
        self.relaxed, self.add_cuts = completion.relaxed, add_cuts
        by_point = ByRealPoint(strategy.stepper, self.relaxed)
        strategy.listeners.append(by_point)
        brancher = InTurn(strategy.stepper, [*strategy.hints(), by_point, strategy.remainder])
        self.policy = Policy(brancher, strategy.listeners)
        self.limits = restarts.luby(RESTART_SCALE)
        self.turns = 0

    @staticmethod
    def applies(context: Context) -> bool:
        return context.main is not None and context.main.completion is not None

    def turn(self) -> None:
        """Cuts come after the first search, which ends an easy model, and ever more seldom."""
        self.relaxed.is_eager = True
        self.turns += 1
        if self._settle() and self.turns > 1 and self.turns.bit_count() == 1:
            self.add_cuts(self.relaxed, self._settle, self.store.work + self.work_limit)
        self.run(self.policy, next(self.limits), 4 * self.work_limit)
        self.relaxed.is_eager = False

    def _settle(self) -> bool:
        self.strategy.problem.engine.enqueue(self.relaxed.id)
        return self.search.settle()
