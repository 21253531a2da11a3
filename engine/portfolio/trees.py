"""The arms that search the whole tree."""

from functools import cached_property

from fzn_engine.branching.heuristics.hybrid import Hybrid
from fzn_engine.branching.heuristics.objective import ObjectiveBased
from fzn_engine.branching.strategy import Strategy
from fzn_engine.branching.targets import Targets
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search import restarts
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import BEST_VALUES, CHEAP_VALUES, SAVED_VALUES
from fzn_engine.search.glue_trend import GlueTrend

RESTART_SCALE = 100
EASY_FAILURES = 10_000  # an easy satisfaction problem does better without restarts by glue
TURN_FAILURES = 200  # where restarts come within a turn
PROGRESS_WORTH = 2.0  # in solutions, of refuting all the values of an annotated variable
HOPE = 100_000_000  # the work in which an annotation that suits the model often closes it
AIMS = {BEST_VALUES: "", SAVED_VALUES: ", saved values", CHEAP_VALUES: ", cheap values"}

# What the hybrids choose among while solving, each with its share. The paper's choice has most.
HYBRIDS = {"wdeg-o": 2, "abs-o": 2, "ibs-o": 1}
WEIGHTS = {(-1.0, 0.0): 2, (-1.0, 1.0): 1, (0.0, 1.0): 1, (1.0, 0.0): 1}
ALPHAS = {0.5: 2, 0.2: 1, 0.8: 1}


class Tree(Arm):
    def __init__(self, strategy: Strategy, heuristic: str, aim: int = BEST_VALUES) -> None:
        super().__init__(strategy)
        self.name = heuristic + AIMS[aim]
        self.heuristic = heuristic
        self.aim = aim
        self.limits = restarts.luby(RESTART_SCALE)
        self.failures_left = 0
        self.extra_work = 0
        self.stride = self.new_stride()
        self.trend = GlueTrend()
        if heuristic == "vsids" and aim == BEST_VALUES and "targets" not in strategy.without:
            strategy.listeners.append(Targets(self.store, self.search.preferences))

    @cached_property
    def brancher(self) -> Brancher:
        return self.strategy.brancher(self.heuristic)

    @property
    def _is_restless(self) -> bool:
        """Whether glue decides its restarts. The search for a first solution is the stable one."""
        if self.objective == NONE and self.search.failures < EASY_FAILURES:
            return False
        is_first = self.aim == BEST_VALUES and not len(self.search.preferences.best)
        return self.heuristic == "vsids" and not is_first

    def turn(self) -> None:
        if self.failures_left <= 0:
            self.failures_left = TURN_FAILURES if self._is_restless else next(self.limits)
            for listener in self.strategy.listeners:
                if isinstance(listener, Targets):
                    listener.on_restart()
        brancher, before = self.brancher, self.search.failures
        failures = self.stride.aim(self.failures_left)
        work = self.work_limit + self.extra_work
        work_limit = self.store.work + work
        self.search.trend = self.trend if self._is_restless else None
        self.stride.note(self.run(brancher, failures, work, self.aim))
        self.search.trend = None
        if self.store.work >= work_limit and self.search.failures - before < RESTART_SCALE:
            self.extra_work += work  # a long dive must fit in soon
        self.failures_left -= self.search.failures - before


class Annotated(Tree):
    """The modeller's search. It refutes values at the root as it goes, which shows its progress."""

    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy, "annotation")
        self.variables = strategy.problem.annotated_variables
        self.spent = 0

    def turn(self) -> None:
        store, work, solutions = self.store, self.store.work, self.search.solutions
        sizes = list(map(store.size, self.variables))
        store.work += 10 * len(sizes)
        super().turn()
        self.progress = 0.0
        if self.search.solutions == solutions and self.search.settle():
            parts = (1 - store.size(x) / size for x, size in zip(self.variables, sizes) if size > 1)
            self.progress = PROGRESS_WORTH * max(parts, default=0.0)
        self.spent += store.work - work

    @property
    def promise(self) -> float:
        return 1 + HOPE / (HOPE + self.spent)


class Hybrids(Arm):
    """The OBS hybrids. The classic half, the weights and alpha each go to what has been paying."""

    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.trees = Scheduler(
            (Tree(strategy.sibling(value="best"), name), share) for name, share in HYBRIDS.items()
        )
        self.weights = Scheduler(WEIGHTS.items())
        self.alphas = Scheduler(ALPHAS.items())

    def turn(self) -> None:
        tree, weights, alpha = self.trees.choose(), self.weights.choose(), self.alphas.choose()
        self.name = tree.name
        hybrid = tree.strategy.heuristic(tree.heuristic)
        assert isinstance(hybrid, Hybrid)
        if isinstance(hybrid.second, ObjectiveBased):
            hybrid.second.a, hybrid.second.b = weights
            hybrid.alpha = alpha
            self.name += f" ({weights[0]:g},{weights[1]:g}; {alpha})"
        tree.turn()

    def credit(self, work: int, gain: float) -> None:
        for scheduler in (self.trees, self.weights, self.alphas):
            scheduler.settle(work, gain)
