"""Solutions from the point of the program with continuous columns: dives, and RINS."""

from math import ceil, floor

import numpy as np

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import FOREVER
from fzn_engine.lp.constants import FRACTION, OPTIMAL
from fzn_engine.lp.reals.propagator import RealRelaxed
from fzn_engine.lp.reals.table import Mask, Vector
from fzn_engine.portfolio.neighbourhoods.size import Size
from fzn_engine.randomness import Random
from fzn_engine.search.constants import EXHAUSTED, FOUND
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.search import Search

BATCH = 0.2  # of the fractional columns, which are rounded before the program is solved again
FAILURES = 50  # in a neighbourhood


class Diver:
    """Each step is an enclosure, so thousands of columns take one propagation and one solve."""

    def __init__(
        self, search: Search, relaxed: RealRelaxed, policy: Policy, randomness: Random
    ) -> None:
        self.search, self.relaxed, self.policy = search, relaxed, policy
        self.randomness = randomness
        self.store, sides = search.store, relaxed.sides
        self.first = sides.real_count
        self.views = np.asarray(sides.views)[2 * self.first :: 2]
        self.point: Vector = np.zeros(0)  # of the integers, in the last step that held
        self.root = self.point
        self.work_limit = 0
        self.dives = 0
        self.size = Size(min(0.3, 50 / max(1, len(self.views))), max(1, len(self.views)))

    def dive(self, work: int) -> None:
        """From the root. The first rounds up, which in most models keeps the rest feasible."""
        self.work_limit, kept = self.store.work + work, list[Literal]()
        threshold = 0.2 + 0.4 * self.randomness.fraction() if self.dives else 0.0
        self.dives += 1
        if not self._holds(kept):
            return
        self.root = self.point
        for step in range(FOREVER):
            if not (roundings := self._roundings(threshold, 1 + step * len(self.views) // 1000)):
                break
            if (more := self._extended(kept, roundings)) is None:
                return
            kept = more
        self._search_within(self._pins(self.point, np.ones(len(self.views), bool)), work)

    def improve(self, work: int) -> None:
        """RINS in a stretch of the columns: it frees those whose best value is not the root's."""
        size = len(self.views)
        best = np.asarray(self.search.preferences.best)[self.views >> 1]
        is_free = np.abs(self.root - best) > FRACTION
        length = max(2, int(self.size.part * size))
        places = (np.arange(size) + self.randomness.below(size)) % size
        if self.randomness.below(2):  # or else the whole of a shorter stretch
            is_free &= np.cumsum(is_free[places])[np.argsort(places)] <= length
        else:
            is_free = places < length
        self.size.note(self._search_within(self._pins(best, ~is_free), work))

    def _search_within(self, literals: list[Literal], work: int) -> bool:
        """Return whether it has come to the end."""
        search, self.work_limit = self.search, self.store.work + work
        outcome, stop = FOUND if self._enclose(literals) else EXHAUSTED, search.failures + FAILURES
        while outcome == FOUND and self.store.work < self.work_limit:
            outcome = search.run(self.policy, StopCondition(stop - search.failures, work))
        search.release()
        return outcome == EXHAUSTED

    def _roundings(self, threshold: float, least: int) -> list[Literal]:
        """Up above the threshold, and else down. The plainest cases come first."""
        parts = self.point % 1.0
        columns = np.flatnonzero((parts > FRACTION) & (parts < 1 - FRACTION))
        distances = np.where(parts > threshold, 1 - parts, parts + 0.2)[columns]
        count = max(least, ceil(BATCH * len(columns)))
        columns = columns[np.argsort(distances, kind="stable")][:count]
        store, pairs = self.store, zip(self.views[columns].tolist(), self.point[columns].tolist())
        return [
            store.literal(x, ceil(v)) if v % 1.0 > threshold else store.at_most(x, floor(v))
            for x, v in pairs
        ]

    def _extended(self, kept: list[Literal], roundings: list[Literal]) -> list[Literal] | None:
        """By as many of the first roundings as hold, or else by the opposite of the first."""
        count = len(roundings)
        while count:
            if self._holds(more := kept + roundings[:count]):
                return more
            count //= 4 if count > 3 else 2
        more = [*kept, self.store.negation(roundings[0])]
        return more if self._holds(more) else None

    def _pins(self, point: Vector, is_pinned: Mask) -> list[Literal]:
        store, values = self.store, map(round, point[is_pinned].tolist())
        pairs = zip(self.views[is_pinned].tolist(), values)
        return [one for x, v in pairs for one in (store.literal(x, v), store.at_most(x, v))]

    def _enclose(self, literals: list[Literal]) -> bool:
        self.search.assumptions.extend(literals)
        self.store.spend(1000 + 20 * len(literals))
        return self.search.enclose(self.policy.listeners, self.work_limit - self.store.work)

    def _holds(self, literals: list[Literal]) -> bool:
        if self.store.work >= self.work_limit:
            return False
        program = self.relaxed.program
        if holds := self._enclose(literals) and self._solve():
            self.point = np.clip(program.point[self.first :], -(2.0**52), 2.0**52)
        self.search.release()
        return holds

    def _solve(self) -> bool:
        """The program may have slept through the enclosure's own propagation."""
        engine = self.search.engine
        engine.enqueue(self.relaxed.id)
        return engine.propagate() and self.relaxed.program.outcome == OPTIMAL
