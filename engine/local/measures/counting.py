"""Constraints on how often values occur. Most read a tally that the state keeps."""

from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random


class DistinctMeasure(Measure):
    def violation(self, constraint: int) -> int:
        return self.state.cells[self.state.sums + constraint]

    def suspect(self, constraint: int, randomness: Random) -> Variable:
        xs = self.word(constraint, 0)
        for _ in range(self.length(xs)):
            x = self.item(xs, randomness.below(self.length(xs)))
            self.state.work += 1
            is_repeated = self.state.tally(constraint, self.state.cells[x]) > 1
            if is_repeated and not self.state.domains.is_fixed(x):
                return x
        return NONE


class DistinctExceptMeasure(DistinctMeasure):
    def violation(self, constraint: int) -> int:
        state = self.state
        repeats = state.cells[state.sums + constraint]
        low: int
        high: int
        for low, high in self.model.shapes[self.model.shape.at[self.word(constraint, 1)]]:
            low = max(low, state.wiring.least[constraint])
            high = min(high, state.wiring.most[constraint])
            state.work += 5 + max(0, high - low)
            for value in range(low, high + 1):
                repeats -= max(0, state.tally(constraint, value) - 1)
        return repeats


class ValueCountMeasure(Measure):
    def violation(self, constraint: int) -> int:
        repeats = self.state.cells[self.state.sums + constraint]
        return self.offer(constraint, 0, self.length(self.word(constraint, 1)) - repeats)


class CountMeasure(Measure):
    def occurrences(self, constraint: int) -> int:
        xs = self.word(constraint, 0)
        value = self.value(constraint, 1)
        count: int = 0
        self.state.work += self.length(xs) >> 3
        for i in range(self.length(xs)):
            count += 1 if self.value_at(xs, i) == value else 0
        return count

    def violation(self, constraint: int) -> int:
        return self.offer(constraint, 2, self.occurrences(constraint))


class CountDiffersMeasure(CountMeasure):
    def violation(self, constraint: int) -> int:
        return 1 if self.occurrences(constraint) == self.value(constraint, 2) else 0


class CountLimitMeasure(CountMeasure):
    """At most with a sign of 1, and at least with -1."""

    def __init__(self, state: State, sign: int) -> None:
        Measure.__init__(self, state)
        self.sign = sign

    def violation(self, constraint: int) -> int:
        excess = self.sign * (self.occurrences(constraint) - self.value(constraint, 2))
        return max(0, excess + self.word(constraint, 3))


class CardinalityMeasure(Measure):
    def __init__(self, state: State, is_bounded: bool) -> None:
        Measure.__init__(self, state)
        self.is_bounded = is_bounded

    def violation(self, constraint: int) -> int:
        cover = self.word(constraint, 1)
        counts = self.word(constraint, 2)
        violation: int = 0
        self.state.work += self.length(cover) >> 1
        for i in range(self.length(cover)):
            count = self.state.tally(constraint, self.item(cover, i))
            if self.is_bounded:
                most = self.item(self.word(constraint, 3), i)
                violation += max(0, self.item(counts, i) - count, count - most)
            else:
                violation += self.state.offer(constraint, self.item(counts, i), count)
        is_closed = self.word(constraint, 4 if self.is_bounded else 3) != 0
        return violation + self._uncovered(constraint, cover) if is_closed else violation

    def _uncovered(self, constraint: int, cover: int) -> int:
        left = self.length(self.word(constraint, 0))
        for i in range(self.length(cover)):
            value = self.item(cover, i)
            k: int = 0 if i and value <= self.item(cover, i - 1) else i
            while self.item(cover, k) != value:
                k += 1
            left -= self.state.tally(constraint, value) if k == i else 0
        return max(0, left)


class PackingMeasure(Measure):
    def violation(self, constraint: int) -> int:
        wiring = self.state.wiring
        violation: int = 0
        self.state.work += (wiring.most[constraint] - wiring.least[constraint]) >> 2
        for number in range(wiring.least[constraint], wiring.most[constraint] + 1):
            violation += max(0, self.state.tally(constraint, number) - self.word(constraint, 0))
        return violation


class LoadsMeasure(Measure):
    """Each bin's load is a variable's value, or with `are_limits` at most a number."""

    def __init__(self, state: State, are_limits: bool) -> None:
        Measure.__init__(self, state)
        self.are_limits = are_limits

    def violation(self, constraint: int) -> int:
        state = self.state
        loads = self.word(constraint, 0)
        first = self.word(constraint, 1)
        violation: int = 0
        state.work += self.length(loads) >> 1
        for i in range(self.length(loads)):
            load = state.tally(constraint, first + i)
            if self.are_limits:
                violation += max(0, load - self.item(loads, i))
            else:
                violation += state.offer(constraint, self.item(loads, i), load)
        last = first + self.length(loads) - 1
        if state.wiring.least[constraint] < first or state.wiring.most[constraint] > last:
            bins = self.word(constraint, 2)
            for i in range(self.length(bins)):
                violation += 0 if first <= self.value_at(bins, i) <= last else 1
        return violation
