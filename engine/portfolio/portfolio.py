"""Give turns to the arms, with more work for those that improve a solution or the bound."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.dives import PlainDive
from fzn_engine.portfolio.linear.start import Linearisation
from fzn_engine.portfolio.probing import Probing
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.portfolio.shares import INSIDE, Shares
from fzn_engine.portfolio.source import Source
from fzn_engine.portfolio.trees import Annotated, Hybrids, Tree
from fzn_engine.posting.posting import Posting
from fzn_engine.search.constants import CHEAP_VALUES, SAVED_VALUES
from fzn_engine.search.failed_literals import FailedLiterals

if TYPE_CHECKING:
    from fzn_engine.portfolio.improvement import Improvement
    from fzn_engine.portfolio.second.walk import Walk

# A part is imported when it starts, so that an easy model does not wait for it.
# The parts beside the engine start after several times the work that building them takes.
LOCAL_DELAY = 3_000_000, 200  # and so much more for each word of the model
SECOND_DELAY = 10_000_000, 200
WORK_PER_WORD = 40  # a table is few words, and much work to post
# The constraint graph is built once the search has done this much work for each constraint.
GRAPH_WORK = 3000
LEAST_GRAPH_WORK = 20_000_000
MANY_CLAUSES = 5000  # from so many learnt ones on, they are worth shortening


class Portfolio:
    def __init__(
        self,
        strategy: Strategy,
        shares: Shares,
        prober: FailedLiterals,
        linear: Linearisation,
        posting: Posting | None,
    ) -> None:
        self.strategy = strategy
        self.problem = strategy.problem
        self.search = strategy.search
        self.store = strategy.store
        self.shares = shares
        self.linear = linear
        objective = self.problem.objective
        self.first_bound = self.store.min(objective) if objective != NONE else 0
        self.arms: Scheduler[Arm] = Scheduler([])
        self.improvement: Improvement | None = None
        self.walk: Walk | None = None
        self.source: Source | None = None
        self.local_due = self.second_due = FOREVER
        if posting is not None:
            self._plan_for_model(posting)
        self.has_graph = self.has_many_clauses = False
        self.has_solution = False
        self.usual_improvement = 0.0
        self.graph_due = self.store.work + max(
            LEAST_GRAPH_WORK, GRAPH_WORK * self.problem.constraint_count
        )
        if self.problem.cost is not None:
            for x in self.problem.cost.weights:
                least = self.store.min(x)
                self.search.preferences.suggest(x & ~1, -least if x & 1 else least)
            self.search.preferences.note_costs(list(self.problem.cost.weights))
        self.dives = ["min", "max"] if self.problem.phases and self._share("annotation") else []
        if self.problem.phases:
            self._add("annotation", Annotated)
        if self.search.completion is not None:
            from fzn_engine.portfolio.reals.arm import RealLinearSearch

            self._add("lp", RealLinearSearch)
        self._add("vsids", lambda own: Tree(own, "vsids"))
        self._add("saved", lambda own: Tree(own, "vsids", SAVED_VALUES))
        if strategy.settings.presolve == "on":
            self._add("probing", lambda own: Probing(own, prober))

    def _plan_for_model(self, posting: Posting) -> None:
        if self.problem.outputs is not None or self.strategy.settings.filtering != "mac":
            return
        self.source = source = Source(posting, self.search)
        if self._share("local"):
            self.local_due = self.store.work + LOCAL_DELAY[0] + LOCAL_DELAY[1] * source.size
        if self._share("second") and "neighbourhoods" not in self.strategy.without:
            words = source.size + self.store.work // WORK_PER_WORD
            self.second_due = self.store.work + SECOND_DELAY[0] + SECOND_DELAY[1] * words

    def _share(self, name: str) -> float:
        return 0 if name in self.strategy.without else self.shares.get(name, 0)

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
            yield from self._dives_that_are_due()

    def _dives_that_are_due(self) -> Iterator[Arm]:
        """After the annotation's first turn, which says what solution is wanted."""
        while self.dives and not len(self.search.preferences.best) and self.search.settle():
            dive = PlainDive(self.strategy.sibling(), self.dives.pop(0))
            yield dive
            dive.turn()

    def _add_arms_that_are_due(self) -> None:
        is_optimising, work = self.problem.objective != NONE, self.store.work
        if is_optimising and not self.has_solution and len(self.search.preferences.best):
            self._add_improvers()
        if self.linear.is_due and self._share("lp") and self.linear.build():
            from fzn_engine.portfolio.linear.arm import LinearSearch

            self._add("lp", lambda own: LinearSearch(own, self.linear, self.first_bound))
        if work >= self.local_due:
            self._add_local_search()
        if work >= self.second_due and self.has_solution:
            self._add_walk()
        if not self.has_many_clauses and self.search.nogoods >= MANY_CLAUSES:
            self._add_vivification()
        if not self.has_graph and work >= self.graph_due:
            self.has_graph = True
            self._add("hybrids", Hybrids)
            self._hand_out_graph(self.improvement)
            self._hand_out_graph(self.walk)

    def _add_improvers(self) -> None:
        from fzn_engine.portfolio.bounds import BoundProbing
        from fzn_engine.portfolio.cores import CoreGuided
        from fzn_engine.portfolio.improvement import Improvement

        self.has_solution = True
        if self.problem.cost is not None:
            self._add("cores", CoreGuided)
            self._add("cheap", lambda own: Tree(own, "vsids", CHEAP_VALUES))
        self._add("bounds", BoundProbing)
        if self._share("neighbourhoods"):
            improvement = Improvement(self.strategy.sibling())
            if improvement.kinds.accounts:
                self.improvement = improvement
                self.arms.add(improvement, self._share("neighbourhoods"))
                self._hand_out_graph(improvement)

    def _add_vivification(self) -> None:
        from fzn_engine.portfolio.vivifying import Vivifying

        self.has_many_clauses = True
        self._add("vivification", Vivifying)

    def _add_local_search(self) -> None:
        from fzn_engine.portfolio.local.catalogue import local_search

        self.local_due = FOREVER
        if self.source and (arm := local_search(self.strategy.sibling(), self.source)):
            self.arms.add(arm, self._share("local"))

    def _add_walk(self) -> None:
        from fzn_engine.portfolio.second.walk import Walk

        assert self.source is not None
        self.second_due = FOREVER
        strategy = self.improvement.strategy if self.improvement else self.strategy.sibling()
        walk = Walk(strategy, self.source, self.linear, _turns_inside)
        if walk.kinds.accounts:
            self.walk = walk
            self.arms.add(walk, self._share("second"))
            self._hand_out_graph(walk)

    def _hand_out_graph(self, arm: "Improvement | Walk | None") -> None:
        if arm is not None and self.has_graph:
            arm.kinds.add_graph(self.strategy.network)

    def _give_turn(self, arm: Arm) -> None:
        store, objective = self.store, self.problem.objective
        work = store.work
        low, high = (store.min(objective), store.max(objective)) if self.has_solution else (0, 0)
        arm.turn()
        gain = 0.0
        if self.search.settle() and self.has_solution:
            gain = self._worth(high - min(high, self.search.stepper.cutoff))
            gain += arm.bound_worth * (store.min(objective) - low) / (high - low + 1)
        arm.credit(store.work - work, gain)
        self.arms.settle(store.work - work, gain + arm.progress, arm.promise)

    def _worth(self, improvement: int) -> float:
        """Of a better solution, against those that came lately."""
        if not improvement:
            return 0.0
        self.usual_improvement += 0.25 * (improvement - self.usual_improvement)
        return improvement / self.usual_improvement


def _turns_inside(strategy: Strategy) -> Iterator[Arm]:
    problem = strategy.problem
    prober = FailedLiterals(strategy.search, problem.variables)
    linear = Linearisation(problem, strategy.settings)
    return Portfolio(strategy, INSIDE, prober, linear, None).turns()
