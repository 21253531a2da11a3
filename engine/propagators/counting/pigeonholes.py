"""Fail as soon as some variables have too few values between them, whatever holes they have.

Clause learning needs exponential time to see that. These checks only fail, and prune nothing, so
each is a repair of the last matching, and costs little where it finds nothing.
"""

from fzn_engine.arrays import View, longs_of
from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.counting.seating import Seating
from fzn_engine.propagators.resting import Resting

LEAST_VARIABLES = 6  # fewer are no trouble to the clauses
MOST_VALUES = 100_000  # in all domains together
MOST_REST = 200


class Pigeonholes(Resting):
    """No value is taken more often than its count allows."""

    def __init__(self, engine: Engine, seating: Seating, counts: list[View]) -> None:
        Resting.__init__(self, engine.because, MOST_REST)
        self.seating = seating
        self.counts = longs_of(counts)
        self.explanation_cost = len(seating.options)

    def check(self) -> bool:
        seating = self.seating
        for value in range(len(self.counts)):
            seating.seats[value] = max(0, self.store.max(self.counts[value]))
        if seating.seat_all():
            return True
        seating.explain_reached()
        for value in range(len(self.counts)):
            if seating.is_reached(value):
                self.because.lower_bound(self.counts[value] ^ 1)
        return self.conflict()


class MostValues(Resting):
    """The variables take no more distinct values than a largest matching has."""

    def __init__(self, engine: Engine, seating: Seating, count: View) -> None:
        Resting.__init__(self, engine.because, MOST_REST)
        self.seating = seating
        self.count = count
        self.explanation_cost = len(seating.options)

    def check(self) -> bool:
        seating = self.seating
        seating.drop_stale()
        while self._seat_another():
            pass
        matched: int = 0
        for i in range(seating.size):
            matched += 1 if seating.value_of[i] != NONE else 0
        if matched >= self.store.max(self.count):
            return True
        seating.explain_reached()
        return self.infer(self.count ^ 1, -matched)

    def _seat_another(self) -> bool:
        """If none can be, the search has reached all that the unseated compete with."""
        self.seating.begin_search()
        for i in range(self.seating.size):
            if self.seating.value_of[i] == NONE and self.seating.seat(i):
                return True
        return False


def is_worth_matching(engine: Engine, xs: list[View]) -> bool:
    if len(xs) < LEAST_VARIABLES or engine.inconsistent:
        return False
    return sum([engine.store.size(x) for x in xs]) <= MOST_VALUES


def _post(engine: Engine, check: Resting, xs: list[View]) -> None:
    engine.post(check, TRUE)
    for x in xs:
        engine.watch_fix(x, check)


def post_pigeonholes(engine: Engine, xs: list[View], counts: dict[int, View], other: int) -> None:
    """A value that has no count of its own may be taken `other` times."""
    seating = Seating(engine, xs)
    limits = [counts.get(value, engine.constant(other)) for value in list(seating.values)]
    _post(engine, Pigeonholes(engine, seating, limits), xs)


def post_most_values(engine: Engine, xs: list[View], count: View) -> None:
    _post(engine, MostValues(engine, Seating(engine, xs), count), xs)
