"""A second engine for the whole model, which knows no cutoff."""

import numpy as np

from fzn_engine.arrays import Literal, Longs, longs_of
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.core.errors import OverBudgetError
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.portfolio.pins import Pins
from fzn_engine.portfolio.second.pool import Solution
from fzn_engine.portfolio.source import Source
from fzn_engine.posting.posting import Posting
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import FOUND, LEARN
from fzn_engine.search.search import Search

REALISING_FAILURES = 20


class Snapshot(Brancher):
    """Ends a run once its assumptions are made, and keeps the bounds that they lead to."""

    def __init__(self, pins: Pins) -> None:
        super().__init__(pins.search.stepper)
        self.pins = pins
        self.bounds: tuple[Longs, Longs] | None = None

    def decide(self) -> Literal:
        self.bounds = self.pins.bounds()
        raise OverBudgetError


class Twin:
    """Posting is deterministic, so the variables that it makes have the main engine's numbers."""

    def __init__(self, source: Source, main: Strategy) -> None:
        posting = Posting(source.model, source.poll)
        posting.post_all()
        problem = assemble(posting)
        self.store = posting.engine.store
        self.common_count = self.store.variable_count
        self.objective = problem.objective
        self.search = Search(posting.engine, problem.objective, LEARN, lambda: None)
        self.no_cutoff = self.search.stepper.cutoff
        self.pins = Pins(posting.variables, self.search)
        self.snapshot = Snapshot(self.pins)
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

    def run(self, brancher: Brancher, failures: int, work: int, follow_best: bool = True) -> int:
        search = self.search
        search.stepper.listeners = self.strategy.listeners
        search.preferences.follow_best = follow_best
        outcome = search.run(brancher, failures, work)
        search.stepper.cutoff = self.no_cutoff
        return outcome

    def last_found(self) -> Solution:
        return self.solution_of(self.search.preferences.best)

    def narrow(self, failures: int, work: int) -> tuple[Longs, Longs] | None:
        """The model's bounds under the assumptions, unless those are refuted."""
        self.snapshot.bounds = None
        self.run(self.snapshot, failures, work)
        return self.snapshot.bounds

    def realise(self, values: Longs, work: int) -> Solution | None:
        """The solution with these values for the model's variables."""
        self.search.droppable_from = FOREVER
        self.pins.pin_all(values)
        outcome = self.run(self.vsids, REALISING_FAILURES, work)
        return self.last_found() if outcome == FOUND else None
