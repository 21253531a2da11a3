"""A second engine for the whole model, which knows no cutoff."""

import numpy as np

from fzn_engine.arrays import Literal, Longs, longs_of
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER, VIEW_MASK
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.portfolio.pins import Pins
from fzn_engine.portfolio.second.pool import Solution
from fzn_engine.portfolio.source import Source
from fzn_engine.posting.posting import Posting
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import (
    BEST_VALUES,
    EXHAUSTED,
    FOUND,
    LEARN,
    PAUSED,
    REFUTED,
    SAVED_VALUES,
)
from fzn_engine.search.search import Search
from fzn_engine.search.stride import Stride

REALISING_FAILURES = 20
PATIENCE = 2  # solutions in a row, after which it takes larger steps


class Twin:
    """Posting is deterministic, so the variables that it makes have the main engine's numbers."""

    def __init__(self, source: Source, main: Strategy) -> None:
        posting = Posting(source.model, source.poll)
        posting.post_all()
        problem = assemble(posting)
        own, theirs = posting.variables, source.variables
        assert bytes(own.views) == bytes(theirs.views)
        assert bytes(own.literals) == bytes(theirs.literals)
        self.store = posting.engine.store
        self.common_count = self.store.variable_count
        self.objective = problem.objective
        self.search = Search(posting.engine, problem.objective, LEARN, lambda: None)
        self.no_cutoff = self.search.stepper.cutoff
        self.pins = Pins(posting.variables, self.search)
        self.strategy = Strategy(problem, main.settings, self.search)
        self.strategy.randomness = main.randomness
        self.vsids = self.strategy.brancher("vsids")
        self._take_bounds(source)

    def _take_bounds(self, source: Source) -> None:
        """Those that probing found."""
        self.search.settle()
        low, high = map(np.asarray, self.pins.bounds())
        views, engine = self.pins.variables.views, self.search.engine
        for x in np.flatnonzero((low < source.low) | (high > source.high)).tolist():
            if views[x] >= 0:
                engine.require(self.store.literal(views[x], source.low[x]))
                engine.require(self.store.at_most(views[x], source.high[x]))
        self.search.settle()

    def solution_of(self, values: Longs) -> Solution:
        """Given the values of either engine's variables."""
        value = values[self.objective >> 1]
        cost = -value if self.objective & 1 else value
        return Solution(cost, longs_of(np.asarray(values)[: self.common_count]))

    def centre_on(self, solution: Solution) -> None:
        self.search.preferences.adopt(longs_of(solution.values))

    def enclose(self, work: int) -> bool:
        self.search.stepper.listeners = self.strategy.listeners
        return self.search.enclose(work)

    def release(self) -> None:
        self.search.release()
        self.search.stepper.cutoff = self.no_cutoff

    def optimise(
        self, brancher: Brancher, failures: int, work: int
    ) -> tuple[Solution | None, bool]:
        """Inside an enclosure: the best solution found, and whether no better one is left."""
        search, stride = self.search, Stride(self.search, PATIENCE)
        solutions, work_limit = search.solutions, self.store.work + work
        outcome, stop = PAUSED, search.failures + failures
        while outcome != EXHAUSTED and search.failures < stop and self.store.work < work_limit:
            outcome = search.run(brancher, stride.aim(stop - search.failures), work)
            stride.note(outcome)
            if outcome == FOUND:  # it earns a little more
                if search.preferences.aim == SAVED_VALUES:
                    search.preferences.aim = BEST_VALUES
                stop = max(stop, search.failures + failures // 2)
        found = self.solution_of(search.preferences.best) if search.solutions > solutions else None
        return found, outcome == EXHAUSTED

    def nearest_solution(self, brancher: Brancher, failures: int, work: int) -> Solution | None:
        """One that has each assumption which those before it allow."""
        search = self.search
        search.stepper.listeners = self.strategy.listeners
        search.preferences.aim = BEST_VALUES
        stop, outcome, wishes = search.failures + failures, REFUTED, search.assumptions.to_list()
        while outcome == REFUTED:
            search.droppable_from, search.assumptions.size = 0, 0
            search.assumptions.extend(wishes)
            outcome = search.run(brancher, stop - search.failures, work)
        search.stepper.cutoff, search.droppable_from = self.no_cutoff, FOREVER
        return self.solution_of(search.preferences.best) if outcome == FOUND else None

    def holds(self, literal: Literal) -> bool:
        """In the solution that was found last."""
        value = self.search.preferences.best[(literal & VIEW_MASK) >> 1]
        return (-value if literal & 1 else value) >= self.store.value_of(literal)

    def realise(self, values: Longs, work: int) -> Solution | None:
        """The solution with these values for the model's variables."""
        search = self.search
        self.pins.pin_all(values)
        is_found = self.enclose(work) and search.run(self.vsids, REALISING_FAILURES, work) == FOUND
        self.release()
        return self.solution_of(search.preferences.best) if is_found else None
