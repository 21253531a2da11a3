"""Solve a neighbourhood as a model of its own, with the kept values folded in."""

import gc
from collections.abc import Callable, Iterable
from typing import NamedTuple

from fzn_engine.arrays import Longs, longs
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.model.restriction import Restriction
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.portfolio.pins import Pins
from fzn_engine.portfolio.source import Source
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import Wishes, presolve
from fzn_engine.search.constants import LEARN
from fzn_engine.search.search import Search
from fzn_engine.stack import Stack

PASSES = ("tidying", "affine", "coefficients", "dual", "unused", "cliques", "objective")
# What making the small engine costs, beyond the work that it counts by itself.
FIXED_WORK = 100_000
WORK_PER_WORD = 60


class Result(NamedTuple):
    values: "Longs | None"  # of the model's variables, in the best solution found
    is_complete: bool
    work: int


class SpentError(Exception):
    """The round's work is used up. That ends the life of its engine."""


class Folding:
    """`turns` searches a problem, and yields between the turns."""

    def __init__(
        self, source: Source, main: Strategy, turns: Callable[[Strategy], Iterable[object]]
    ) -> None:
        self.source = source
        self.main = main
        self.turns = turns
        self.passes = [name for name in PASSES if name not in main.without]
        self.search: Search | None = None
        self.work_limit = FOREVER

    def solve(
        self, bounds: tuple[Longs, Longs], precedences: Stack, hint: Longs, work: int
    ) -> Result:
        self.search = None
        gc.collect(0)  # the last round's engine is full of cycles, and the command collects none
        restriction = Restriction(self.source.model, *bounds)
        restriction.copy_all()
        restriction.add_precedences(precedences)
        model = restriction.model
        words = model.variable_count + model.operand.size + model.cells.size // 8
        undo = presolve(model, Wishes(self.passes), self._poll).undo
        posting = Posting(model, self._poll)
        posting.post_all()
        search, is_complete = self._search(posting, restriction, hint, work)
        spent = FIXED_WORK + self.source.size + WORK_PER_WORD * words + search.store.work
        if not search.solutions:
            return Result(None, is_complete, spent)
        inner, values = posting.variables.numbers(search.preferences.best), longs(len(hint))
        undo.complete(inner)
        restriction.widen(inner, values)
        return Result(values, is_complete, spent)

    def _search(
        self, posting: Posting, restriction: Restriction, hint: Longs, work: int
    ) -> tuple[Search, bool]:
        problem = assemble(posting)
        self.search = search = Search(posting.engine, problem.objective, LEARN, lambda: None)
        Pins(posting.variables, search).prefer(restriction.inner, hint)
        strategy = Strategy(problem, self.main.settings, search)
        strategy.randomness = self.main.randomness
        self.work_limit = 2 * search.store.work + work
        try:
            for _ in self.turns(strategy):
                self._poll()
        except SpentError:
            return search, False
        return search, True

    def _poll(self) -> None:
        self.source.poll()
        if self.search is not None and self.search.store.work > self.work_limit:
            raise SpentError
