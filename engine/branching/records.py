"""Running statistics for the values of variables."""

from fzn_engine.arrays import View, doubles, grown, longs
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.randomness import Random

# A variable has at most this many records, and fewer if that would make too many in all.
MOST_PARTS = 1024
FEWEST_PARTS = 8
RECORD_BUDGET = 2_000_000
WIDE_PARTS = 32


class ValueRecords:
    """A record holds the observations of one value, or of one part of a wide domain.

    Variable `x` gets records `first[x >> 1]:end[x >> 1]` when it is first observed, so memory
    follows the variables in use. A value never observed has mean 0.
    """

    def __init__(self, store: Store, variables: list[View], blend: float) -> None:
        self.store = store
        self.blend = blend  # the weight of a new observation; 0 for the plain mean
        share: int = RECORD_BUDGET // max(1, len(variables))
        self.part_limit: int = max(FEWEST_PARTS, min(MOST_PARTS, share))
        self.first = longs(store.variable_count)
        self.end = longs(store.variable_count)
        self.size = 0
        self.low = longs(64)
        self.high = longs(64)
        self.count = longs(64)
        self.mean = doubles(64)
        self.squares = doubles(64)  # the sum of squared deviations from the mean
        x: View
        for x in variables:
            # A few values spread far apart can only be listed here, at the root.
            if store.size(x) <= self.part_limit < store.max(x) - store.min(x) + 1:
                self.first[x >> 1] = self.size
                for value in store.domain(x):
                    self._add(value, value)
                self.end[x >> 1] = self.size

    def _add(self, low: int, high: int) -> None:
        if self.size == len(self.low):
            self.low = grown(self.low, 0)
            self.high = grown(self.high, 0)
            self.count = grown(self.count, 0)
            self.mean = grown(self.mean, 0)
            self.squares = grown(self.squares, 0)
        self.low[self.size] = low
        self.high[self.size] = high
        self.size += 1

    def allocate(self, x: View) -> None:
        if self.end[x >> 1]:
            return
        low = self.store.root_bounds[x]
        high = -self.store.root_bounds[x ^ 1]
        parts: int = min(WIDE_PARTS, self.part_limit)
        step: int = 1 if high - low < self.part_limit else (high - low) // parts + 1
        self.first[x >> 1] = self.size
        while low <= high:
            self._add(low, min(high, low + step - 1))
            low += step
        self.end[x >> 1] = self.size

    def find(self, x: View, value: int) -> int:
        """The record of a value in the root domain."""
        self.allocate(x)
        first = self.first[x >> 1]
        last = self.end[x >> 1] - 1
        guess = first + value - self.low[first]
        if guess <= last and self.low[guess] == value:
            return guess
        while first < last:
            middle = (first + last) >> 1
            if self.high[middle] < value:
                first = middle + 1
            else:
                last = middle
        return first

    def observe(self, record: int, sample: float) -> None:
        """Welford's update. The first observation replaces whatever estimate stood there."""
        self.count[record] += 1
        if self.count[record] == 1:
            self.mean[record] = sample
            return
        deviation = sample - self.mean[record]
        self.mean[record] += deviation * (self.blend if self.blend else 1.0 / self.count[record])
        self.squares[record] += deviation * (sample - self.mean[record])

    def variance(self, record: int) -> float:
        return self.squares[record] / (self.count[record] - 1) if self.count[record] > 1 else 0.0

    def values_left(self, x: View, record: int) -> int:
        """How many of a record's values the domain holds. Holes in a part are not counted."""
        if self.low[record] == self.high[record]:
            return self.store.contains(x, self.low[record])
        high = min(self.high[record], self.store.max(x))
        return max(0, high - max(self.low[record], self.store.min(x)) + 1)

    def least(self, x: View, randomness: Random) -> int:
        """The value of least mean; ties break at random, and within a part the least value wins."""
        best: int = NONE
        ties: int = 0
        self.allocate(x)
        self.store.work += self.end[x >> 1] - self.first[x >> 1]
        for record in range(self.first[x >> 1], self.end[x >> 1]):
            if not self.values_left(x, record):
                continue
            if best == NONE or self.mean[record] < self.mean[best]:
                best = record
                ties = 1
            elif self.mean[record] == self.mean[best]:
                ties += 1
                if randomness.below(ties) == 0:
                    best = record
        return self.store.next_value(x, self.low[best] - 1)
