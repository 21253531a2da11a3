"""What searches on copies of one engine can tell each other."""

from typing import NamedTuple

import numpy as np

from fzn_engine.arrays import Literal, longs_of
from fzn_engine.core.constants import VIEW_BITS, VIEW_MASK, WIDE
from fzn_engine.search.search import Search
from fzn_engine.stack import Stack

# A worker takes in one literal for so much of its own work, from all the others together.
WORK_PER_LITERAL = 1000
MOST_SAVED = 5000  # literals of the budget


class News(NamedTuple):
    """Facts about the solutions that are better than the best that the sender has reported."""

    bounds: list[tuple[int, int]]  # view >= value
    clauses: list[list[Literal]]


class Sharing:
    """Make it before the engine is copied: each copy numbers later variables its own way."""

    def __init__(self, search: Search, workers: int) -> None:
        self.work_per_literal = WORK_PER_LITERAL * max(1, workers - 1)
        self.paid_until = search.store.work
        self.search = search
        self.store = search.store
        self.variable_count = search.store.variable_count
        self.told = np.array(self._root_bounds())
        self.exports = search.exports = Stack()

    def _root_bounds(self) -> "np.typing.NDArray[np.int64]":
        return np.asarray(self.store.root_bounds)[: 2 * self.variable_count]

    def _is_common(self, literal: Literal) -> bool:
        return literal & VIEW_MASK < 2 * self.variable_count and literal >> VIEW_BITS < WIDE

    def solution(self) -> bytes:
        return bytes(self.search.preferences.best[: self.variable_count])

    def collect(self) -> News:
        """What has been found since the last call."""
        bounds = self._root_bounds()
        views = np.flatnonzero(bounds > self.told)
        self.told[views] = bounds[views]
        return News(list(zip(views.tolist(), bounds[views].tolist())), self._shortest_clauses())

    def _shortest_clauses(self) -> list[list[Literal]]:
        words, clauses, i = self.exports.to_list(), [], 0
        self.exports.size = 0
        while i < len(words):
            clauses.append(words[i + 1 : i + 1 + words[i]])
            i += 1 + words[i]
        work, chosen = self.store.work, []
        self.paid_until = max(self.paid_until, work - MOST_SAVED * self.work_per_literal)
        for clause in sorted(clauses, key=len):
            if (len(clause) == 2 or self.paid_until < work) and all(map(self._is_common, clause)):
                chosen.append(clause)
                self.paid_until += len(clause) * self.work_per_literal
        return chosen

    # These two are for the root only.

    def take_solution(self, solution: bytes) -> bool:
        """Make another's solution the best, if it is better. Return whether it was."""
        values = longs_of(np.frombuffer(solution, np.int64))
        stepper = self.search.stepper
        if stepper.objective >= 0:
            cost = values[stepper.objective >> 1] * (-1 if stepper.objective & 1 else 1)
            if cost > stepper.cutoff:
                return False
            stepper.cutoff = cost - 1
        self.search.preferences.adopt(values)
        return True

    def take_news(self, news: News) -> None:
        engine = self.search.engine
        for view, value in news.bounds:
            engine.require(self.store.literal(view, value))
            self.told[view] = max(self.told[view], value)
        for clause in news.clauses:
            engine.add_learnt_clause(clause)
