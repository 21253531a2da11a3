"""The parts that search the whole tree."""

from functools import cached_property
from math import inf

from fzn_engine.branching.heuristics.hybrid import Hybrid
from fzn_engine.branching.heuristics.objective import ObjectiveBased
from fzn_engine.branching.heuristics.vsids import Vsids
from fzn_engine.branching.strategy import Strategy
from fzn_engine.branching.targets import Targets
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart, Part
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search import restarts
from fzn_engine.search.brancher import Brancher, InTurn
from fzn_engine.search.constants import BEST_VALUES, CHEAP_VALUES, SAVED_VALUES
from fzn_engine.search.glue_trend import GlueTrend
from fzn_engine.search.policy import Policy

RESTART_SCALE = 100
EASY_FAILURES = 10_000  # an easy satisfaction problem does better without restarts by glue


class Tree(EnginePart):
    heuristic = "vsids"
    aim = BEST_VALUES
    patience = inf  # its clauses are its gain
    proves = False  # and so keeps to the worker's leaf; the others look for solutions anywhere

    def __init__(self, context: Context, strategy: Strategy | None = None) -> None:
        super().__init__(context, strategy)
        self.limits = restarts.luby(RESTART_SCALE)
        self.failures_left = 0
        self.extra_work = 0
        self.stride = self.new_stride()
        self.trend = GlueTrend()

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
            self.failures_left = 2 * RESTART_SCALE if self._is_restless else next(self.limits)
            for listener in self.strategy.listeners:
                if isinstance(listener, Targets):
                    listener.on_restart()
        trend = self.trend if self._is_restless else None
        policy = Policy(self.brancher, self.strategy.listeners, self.aim, trend)
        before, failures = self.search.failures, self.stride.aim(self.failures_left)
        work = self.work_limit + self.extra_work
        work_limit = self.store.work + work
        run = self.run_in_leaf if self.proves else self.run
        self.stride.note(run(policy, failures, work))
        if self.store.work >= work_limit and self.search.failures - before < RESTART_SCALE:
            self.extra_work += work  # a long dive must fit in soon
        self.failures_left -= self.search.failures - before


class VsidsTree(Tree):
    key = name = "vsids"
    proves = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        preferences, cost = self.search.preferences, self.strategy.problem.cost
        for x in cost.weights if cost else []:
            preferences.suggest(x & ~1, -self.store.min(x) if x & 1 else self.store.min(x))
        if "targets" not in self.strategy.without:
            self.strategy.listeners.append(Targets(self.store, preferences))


class SavedTree(Tree):
    key, name = "saved", "vsids, saved values"
    aim = SAVED_VALUES
    proves = True


class OrderTree(Tree):
    """In a shop the orders of pairs decide all. A proof on them alone takes half the failures."""

    key, name = "schedules", "vsids on orders"
    proves = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.orders = Vsids(self.strategy.stepper, self.search.preferences)
        self.orders.heeds_integers = False
        self.strategy.listeners.append(self.orders)

    @staticmethod
    def applies(context: Context) -> bool:
        return context.main is not None and context.shop_size > 0

    @cached_property
    def brancher(self) -> Brancher:
        return InTurn(self.strategy.stepper, [self.orders, self.strategy.brancher("vsids")])

    @property
    def promise(self) -> float:
        """While a proof is in sight."""
        return max(0.0, 10 - 30 * self.context.gap) / (1 + self.context.shop_size) ** 2


class CheapTree(Tree):
    key, name = "cheap", "vsids, cheap values"
    aim = CHEAP_VALUES

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        assert self.strategy.problem.cost is not None
        self.search.preferences.note_costs(list(self.strategy.problem.cost.weights))

    @staticmethod
    def applies(context: Context) -> bool:
        return context.has_centre and context.post().problem.cost is not None


class Annotated(Tree):
    """The modeller's search. It refutes values at the root as it goes, which shows its progress."""

    key = name = heuristic = "annotation"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.variables = self.strategy.problem.annotated_variables

    @staticmethod
    def applies(context: Context) -> bool:
        return context.main is not None and bool(context.main.problem.phases)

    def turn(self) -> None:
        store, solutions = self.store, self.search.solutions
        sizes = list(map(store.size, self.variables))
        store.work += 10 * len(sizes)
        super().turn()
        self.progress = 0.0
        if self.search.solutions == solutions and self.search.settle():
            parts = (1 - store.size(x) / size for x, size in zip(self.variables, sizes) if size > 1)
            self.progress = 2 * max(parts, default=0.0)


class Hybrids(Part):
    """The OBS hybrids. The classic half, the weights and alpha each go to what has been paying."""

    key = "hybrids"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.trees: Scheduler[Tree] = Scheduler([])
        # The paper's choice has the larger share.
        for heuristic, share in ("wdeg-o", 2), ("abs-o", 2), ("ibs-o", 1):
            self.trees.add(tree := Tree(context, context.strategy.sibling(value="best")), share)
            tree.heuristic = heuristic
        self.weights = Scheduler([((-1, 0), 2), ((-1, 1), 1), ((0, 1), 1), ((1, 0), 1)])
        self.alphas = Scheduler([(0.5, 2), (0.2, 1), (0.8, 1)])

    @staticmethod
    def start_cost(context: Context) -> int:
        return context.graph_cost

    def turn(self) -> None:
        tree, weights, alpha = self.trees.choose(), self.weights.choose(), self.alphas.choose()
        self.name = tree.heuristic
        hybrid = tree.strategy.heuristic(tree.heuristic)
        assert isinstance(hybrid, Hybrid)
        if isinstance(hybrid.second, ObjectiveBased):
            hybrid.second.a, hybrid.second.b = weights
            hybrid.alpha = alpha
            self.name += f" ({weights[0]},{weights[1]}; {alpha})"
        tree.turn()

    def credit(self, work: int, gain: float) -> None:
        for scheduler in (self.trees, self.weights, self.alphas):
            scheduler.settle(work, gain)
