"""Give turns to the arms, with more work for those that improve a solution or the bound."""

from collections.abc import Callable, Iterator

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.bounds import BoundProbing
from fzn_engine.portfolio.cores import CoreGuided
from fzn_engine.portfolio.improvement import Improvement
from fzn_engine.portfolio.linear.start import Linearisation
from fzn_engine.portfolio.probing import Probing
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.portfolio.trees import Hybrids, Tree
from fzn_engine.search.failed_literals import FailedLiterals

# Each arm's share of the work while nothing pays. Alone, a search has the first column; the
# workers of a parallel search take the other two in turn, to prove and to improve.
SHARES = {
    "annotation": (15, 15, 10),
    "vsids": (25, 35, 10),
    "saved": (20, 35, 10),
    "cores": (12, 0, 25),
    "bounds": (5, 10, 0),
    "neighbourhoods": (20, 0, 45),
    "probing": (2, 2, 0),
    "hybrids": (4, 2, 6),
    "lp": (25, 40, 5),
}

# The constraint graph is built once the search has done this much work for each constraint.
GRAPH_WORK = 3000
LEAST_GRAPH_WORK = 20_000_000
GAP_WORTH = 10.0  # closing the whole gap from below would be worth this many solutions


class Portfolio:
    def __init__(
        self, strategy: Strategy, column: int, prober: FailedLiterals, linear: Linearisation
    ) -> None:
        self.strategy = strategy
        self.problem = strategy.problem
        self.search = strategy.search
        self.store = strategy.store
        self.column = column
        self.linear = linear
        objective = self.problem.objective
        self.first_bound = self.store.min(objective) if objective != NONE else 0
        self.arms: Scheduler[Arm] = Scheduler([])
        self.improvement: Improvement | None = None
        self.has_graph = False
        self.has_solution = False
        self.usual_improvement = 0.0
        self.graph_due = self.store.work + max(
            LEAST_GRAPH_WORK, GRAPH_WORK * self.problem.constraint_count
        )
        if self.problem.cost is not None:
            for x in self.problem.cost.weights:
                least = self.store.min(x)
                self.search.preferences.suggest(x & ~1, -least if x & 1 else least)
        if self.problem.phases:
            self._add("annotation", lambda own: Tree(own, "annotation"))
        self._add("vsids", lambda own: Tree(own, "vsids"))
        self._add("saved", lambda own: Tree(own, "vsids", follow_best=False))
        if strategy.settings.presolve == "on":
            self._add("probing", lambda own: Probing(own, prober))

    def _share(self, name: str) -> int:
        return 0 if name in self.strategy.without else SHARES[name][self.column]

    def _add(self, name: str, make: Callable[[Strategy], Arm]) -> None:
        if self._share(name):
            self.arms.add(make(self.strategy.sibling()), self._share(name))

    def turns(self) -> Iterator[Arm]:
        """Yield each arm before its turn, until no solution is left."""
        while self.search.settle():
            self._add_arms_that_are_due()
            arm = self.arms.choose()
            yield arm
            if self.search.settle():
                self._give_turn(arm)

    def _add_arms_that_are_due(self) -> None:
        if (
            not self.has_solution
            and self.problem.objective != NONE
            and len(self.search.preferences.best)
        ):
            self.has_solution = True
            if self.problem.cost is not None:
                self._add("cores", CoreGuided)
            self._add("bounds", BoundProbing)
            if self._share("neighbourhoods"):
                improvement = Improvement(self.strategy.sibling())
                if improvement.pool:
                    self.improvement = improvement
                    self.arms.add(improvement, self._share("neighbourhoods"))
                    if self.has_graph:
                        improvement.add_graph()
        if self.linear.is_due and (root := self.linear.build()):
            from fzn_engine.portfolio.linear.arm import LinearSearch

            self._add("lp", lambda own: LinearSearch(own, root, self.first_bound))
        if not self.has_graph and self.store.work >= self.graph_due:
            self.has_graph = True
            self._add("hybrids", Hybrids)
            if self.improvement is not None:
                self.improvement.add_graph()

    def _give_turn(self, arm: Arm) -> None:
        store, objective = self.store, self.problem.objective
        work = store.work
        low, high = (store.min(objective), store.max(objective)) if self.has_solution else (0, 0)
        arm.turn()
        gain = 0.0
        if self.search.settle() and self.has_solution:
            gain = self._worth(high - min(high, self.search.stepper.cutoff))
            gain += GAP_WORTH * (store.min(objective) - low) / (high - low + 1)
        arm.credit(store.work - work, gain)
        self.arms.settle(store.work - work, gain, arm.promise)

    def _worth(self, improvement: int) -> float:
        """Of a better solution, against those that came lately."""
        if not improvement:
            return 0.0
        self.usual_improvement += 0.25 * (improvement - self.usual_improvement)
        return improvement / self.usual_improvement
