"""A second engine for the whole model, which knows no cutoff."""

from fzn_engine.arrays import Literal, Longs, longs_of
from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.portfolio.second.pool import Solution
from fzn_engine.posting.posting import Posting
from fzn_engine.search.constants import BEST_VALUES, EXHAUSTED, FOUND, PAUSED, REFUTED, SAVED_VALUES
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.stride import Stride


class SecondEngine(EngineSearch):
    """Posting is deterministic, so the variables that it makes have the main engine's numbers."""

    def __init__(self, context: Context) -> None:
        posting = Posting(context.model, context.poll)
        posting.narrowed = context.posting.narrowed
        super().__init__(posting, context.settings)
        own, theirs = self.posting.variables, context.posting.variables
        assert bytes(own.views) == bytes(theirs.views)
        assert bytes(own.literals) == bytes(theirs.literals)
        self.objective = self.problem.objective
        self.no_cutoff = self.search.stepper.cutoff
        self.strategy = Strategy(self.problem, self.settings, self.search, context.randomness)
        self.vsids = self.strategy.policy("vsids")
        self._take_bounds(*context.bounds)

    def _take_bounds(self, least: Longs, most: Longs) -> None:
        """Those that probing found."""
        self.search.settle()
        low, high = self.pins.bounds()
        for x, view in enumerate(self.pins.variables.views):
            if view >= 0 and (low[x] < least[x] or high[x] > most[x]):
                self.search.engine.restrict(view, least[x], most[x])
        self.search.settle()

    def solution_of(self, values: Longs) -> Solution:
        """Given the values of either engine's variables."""
        cost = self.search.preferences.cost_of(values)
        return Solution(cost, longs_of(values[: self.common_count]))

    def found(self, has_found: bool) -> Solution | None:
        """After a search, whose cutoff is then forgotten."""
        self.search.stepper.cutoff = self.no_cutoff
        return self.solution_of(self.search.preferences.best) if has_found else None

    def optimise(self, policy: Policy, failures: int, work: int) -> tuple[Solution | None, bool]:
        """Inside an enclosure: the best solution found, and whether no better one is left."""
        search, stride = self.search, Stride(self.search, patience=2)
        solutions, work_limit = search.solutions, self.store.work + work
        outcome, stop = PAUSED, search.failures + failures
        while outcome != EXHAUSTED and search.failures < stop and self.store.work < work_limit:
            outcome = search.run(policy, StopCondition(stride.aim(stop - search.failures), work))
            stride.note(outcome)
            if outcome == FOUND:  # it earns a little more
                if policy.aim == SAVED_VALUES:
                    policy = Policy(policy.brancher, policy.listeners, BEST_VALUES)
                stop = max(stop, search.failures + failures // 2)
        search.release()
        return self.found(search.solutions > solutions), outcome == EXHAUSTED

    def nearest_solution(self, policy: Policy, failures: int, work: int) -> Solution | None:
        """One that has each assumption which those before it allow."""
        search = self.search
        stop, outcome, wishes = search.failures + failures, REFUTED, search.assumptions.to_list()
        while outcome == REFUTED:
            search.assumptions.size = 0
            search.assumptions.extend(wishes)
            outcome = search.run(policy, StopCondition(stop - search.failures, work), 0)
        return self.found(outcome == FOUND)

    def holds(self, literal: Literal) -> bool:
        """In the solution that was found last."""
        return self.posting.variables.holds(literal, self.search.preferences.best)
