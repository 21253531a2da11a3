"""The part of `auto` that searches with the program of the continuous variables."""

from collections.abc import Callable
from math import inf

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.portfolio.trees import RESTART_SCALE
from fzn_engine.search import restarts
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.policy import Policy

MANY_INTEGERS = 50  # with fewer, the tree's own first branch is as quick as a dive
ROOT_WORK = 20_000  # for a dive or the cuts, and for each term of the model


class RealLinearSearch(EnginePart):
    key = name = "lp"
    patience = inf  # only it can prove much

    def __init__(self, context: Context) -> None:
        from fzn_engine.portfolio.reals.diving import Diver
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
        self.ways: Scheduler[Callable[[], None]] = Scheduler([(self._search_tree, 4)])
        self.diver = Diver(self.search, self.relaxed, self.policy, context.randomness)
        is_linear = not self.relaxed.system.curves and len(self.diver.views) >= MANY_INTEGERS
        self.may_dive = is_linear and context.is_root_final and not context.lists_solutions

    @staticmethod
    def applies(context: Context) -> bool:
        return context.main is not None and context.main.completion is not None

    def turn(self) -> None:
        self.relaxed.is_eager = True
        if self.may_dive:
            self.relaxed.asleep_until = 0
        self.name, way = "lp", self.ways.choose()
        if way == self._improve or self._settle():  # that one spares the way back to the root
            way()
        self.relaxed.is_eager = False

    def credit(self, work: int, gain: float) -> None:
        self.ways.settle(work, gain)

    def _search_tree(self) -> None:
        """Cuts come after a first dive or search, which may end it, and ever more seldom."""
        self.turns += 1
        if self.may_dive and self.turns == 1:
            self._dive()
            return
        if self.turns > 1 and self.turns.bit_count() == 1:
            self.add_cuts(self.relaxed, self._settle, self.store.work + self.root_work)
            if self.may_dive and self.search.settle():
                self._dive()
                self._add_heuristics()
                return
        self.run(self.policy, next(self.limits), 4 * self.work_limit)

    def _add_heuristics(self) -> None:
        if len(self.ways.accounts) == 1:
            self.ways.add(self._dive, 1, self.work_limit)
            if "neighbourhoods" not in self.strategy.without:
                self.ways.add(self._improve, 3, self.work_limit)

    @property
    def root_work(self) -> int:
        return self.work_limit + ROOT_WORK * len(self.relaxed.node.table.weights)

    def _dive(self) -> None:
        self.name = "lp, dive"
        self.diver.dive(self.root_work)

    def _improve(self) -> None:
        self.name = "lp, neighbourhood: rins"
        if self.context.has_centre and len(self.diver.root):
            self.diver.improve(self.work_limit)
        else:
            self.store.spend(self.work_limit)  # so that it waits

    def _settle(self) -> bool:
        self.strategy.problem.engine.enqueue(self.relaxed.id)
        return self.search.settle()
