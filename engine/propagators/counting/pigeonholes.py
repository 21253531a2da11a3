"""Fail as soon as some variables have too few values between them, whatever holes they have.

Clause learning needs exponential time to see that. These checks prune none of the variables, so
most are a repair of the last matching, and cost little where they find nothing.
"""

from fzn_engine.arrays import View, longs_of
from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.counting.bipartite import BipartiteMatching
from fzn_engine.propagators.resting import Resting
from fzn_engine.propagators.sorting import Ordering
from fzn_engine.stack import Stack

LEAST_VARIABLES = 6  # fewer are no trouble to the clauses
MOST_VALUES = 100_000  # in all domains together
MOST_REST = 200


class MatchingCheck(Resting):
    def __init__(self, engine: Engine, matching: BipartiteMatching, counts: list[View]) -> None:
        Resting.__init__(self, engine.because, MOST_REST)
        self.matching = matching
        self.counts = longs_of(counts)  # by value; or just one, of the distinct values
        self.explanation_cost = len(matching.options)


class Pigeonholes(MatchingCheck):
    """No value is taken more often than its count allows."""

    def __init__(self, engine: Engine, matching: BipartiteMatching, counts: list[View]) -> None:
        MatchingCheck.__init__(self, engine, matching, counts)
        self.varying = longs_of([v for v, x in enumerate(counts) if engine.store.size(x) > 1])
        for value in range(len(counts)):
            self._read_count(value)

    def _read_count(self, value: int) -> None:
        self.matching.capacity[value] = max(0, self.store.max(self.counts[value]))

    def check(self) -> bool:
        matching = self.matching
        for k in range(len(self.varying)):
            self._read_count(self.varying[k])
        if matching.match_all():
            return True
        matching.explain_reached()
        for value in range(len(self.counts)):
            if matching.is_reached(value):
                self.because.lower_bound(self.counts[value] ^ 1)
        return self.conflict()


class LeastCounts(MatchingCheck):
    """There are enough variables to take each value as often as its count asks."""

    def check(self) -> bool:
        matching = self.matching
        wanted: int = 0
        for value in range(len(self.counts)):
            matching.capacity[value] = self.store.min(self.counts[value])
            wanted += matching.capacity[value]
        if matching.match_most(wanted) == wanted:
            return True
        # The capacity that is left is at values that only their present holders can take.
        matching.explain_reached()
        for value in range(len(self.counts)):
            if not matching.is_reached(value):
                self.because.lower_bound(self.counts[value])
        return self.conflict()


class MostValues(MatchingCheck):
    """The variables take no more distinct values than a largest matching has."""

    def check(self) -> bool:
        most = self.store.max(self.counts[0])
        matched = self.matching.match_most(most)
        if matched >= most:
            return True
        self.matching.explain_reached()
        return self.infer(self.counts[0] ^ 1, -matched)


class FewestValues(MatchingCheck):
    """Variables whose domains share no value take one each. The smallest are picked first."""

    def __init__(self, engine: Engine, matching: BipartiteMatching, count: View) -> None:
        MatchingCheck.__init__(self, engine, matching, [count])
        self.order = Ordering(matching.size)
        self.picked = Stack()

    def check(self) -> bool:
        matching = self.matching
        for i in range(matching.size):
            self.order.keys[i] = self.store.size(matching.xs[i])
        self.order.sort()
        matching.begin_search()
        self.picked.size = 0
        for k in range(matching.size):
            if matching.claim(self.order.at[k]):
                self.picked.push(self.order.at[k])
        if self.picked.size <= self.store.min(self.counts[0]):
            return True
        for k in range(self.picked.size):
            matching.begin_search()
            matching.claim(self.picked.at[k])
            matching.explain_domain(self.picked.at[k])
        return self.infer(self.counts[0], self.picked.size)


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
    matching = BipartiteMatching(engine, xs)
    limits = [counts.get(value, engine.constant(other)) for value in list(matching.values)]
    _post(engine, Pigeonholes(engine, matching, limits), xs)


def post_least_counts(engine: Engine, xs: list[View], counts: dict[int, View]) -> None:
    matching = BipartiteMatching(engine, xs)
    demands = [counts.get(value, engine.constant(0)) for value in list(matching.values)]
    _post(engine, LeastCounts(engine, matching, demands), xs)


def post_value_bounds(engine: Engine, xs: list[View], count: View) -> None:
    matching = BipartiteMatching(engine, xs)
    _post(engine, MostValues(engine, matching, [count]), xs)
    _post(engine, FewestValues(engine, matching, count), xs)
