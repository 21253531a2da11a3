"""The gate for the solutions that come from other processes."""

from collections.abc import Callable
from functools import cached_property

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.core.store import Store
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.copying import unpacked
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.portfolio.gate import Gate
from fzn_engine.posting.posting import Posting
from fzn_engine.search.policy import Policy
from fzn_engine.solver.workers.messages import Found


class Arrivals:
    """It may be asked in the middle of a search in this process, so it shares nothing with that."""

    def __init__(self, context: Context, packed: bytes, poll: Callable[[], None]) -> None:
        self.context, self.packed, self.poll = context, packed, poll
        self.clock = Store(poll)

    @cached_property
    def gate(self) -> Gate:
        return Gate(self.context.model, self.context.settings, self.clock, has_reals=False)

    @cached_property
    def engine(self) -> EngineSearch:
        """Of the whole model, for reals, and for listed solutions, which come by the thousand."""
        model = unpacked(self.packed) if self.packed else self.context.model
        engine = EngineSearch(Posting(model, self.poll), self.gate.settings)
        engine.prepare()
        return engine

    @cached_property
    def _policy(self) -> Policy:
        engine = self.engine
        return Strategy(engine.problem, engine.settings, engine.search).policy("vsids")

    @property
    def work(self) -> int:
        return self.clock.work + (self.engine.store.work if "engine" in vars(self) else 0)

    def admits(self, solution: Assignment) -> bool:
        if self.context.lists_solutions:
            return self.engine.extend(solution, self._policy)
        whole = self.gate.confirm(solution.numbers, solution.sets, FOREVER)
        if whole is None or not self.context.model.is_continuous:
            return whole is not None and whole.cost == solution.cost
        return self.engine.fits_reals(solution)

    def completed(self, mate: Found) -> Found | None:
        """It may leave open what a shape knows nothing of."""
        whole = self.gate.confirm(mate.assignment.numbers, {}, FOREVER)
        return whole and mate._replace(numbers=bytes(whole.numbers), cost=whole.cost)
