"""Fail when the items that are left cannot fit the room that is left, for their sizes alone.

A dual feasible function maps sizes so that what fits a bin still does. The ones here are those of
Fekete and Schepers: items under a threshold count for nothing, and an item that leaves less than
the threshold beside it counts as a whole bin; or sizes are rounded down to a few steps.
"""

from fzn_engine.arrays import View, longs, longs_of
from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.resting import Resting

MOST_REST = 500
MOST_THRESHOLDS = 20
MOST_STEPS = 5
LARGEST_SIZE = 2**40


class BinBound(Resting):
    """All bins are taken to be as large as the largest, with an item that fills the difference.

    That item and those already in the bin then count as one.
    """

    def __init__(
        self, engine: Engine, loads: list[View], first: int, bins: list[View], weights: list[int]
    ) -> None:
        Resting.__init__(self, engine.because, MOST_REST)
        self.explanation_cost = len(bins) + len(loads)
        self.loads = longs_of(loads)
        self.first = first
        self.bins = longs_of(bins)
        self.weights = longs_of(weights)
        self.capacity: int = max([engine.store.max(load) for load in loads])
        small = sorted({weight for weight in weights if 2 * weight <= self.capacity + 1})
        some = small[:: 1 + len(small) // MOST_THRESHOLDS]
        self.thresholds = longs_of([*some, (self.capacity + 1) // 2])
        self.lowest = 0  # the bins that a free item may go to
        self.highest = 0
        self.filled = longs(len(loads))
        # The function that is being tried.
        self.threshold = 0
        self.steps = 0

    def check(self) -> bool:
        self._read_bins()
        self.steps = 0
        for k in range(len(self.thresholds)):
            self.threshold = self.thresholds[k]
            if self._overflows():
                return self._fail()
        for steps in range(1, MOST_STEPS + 1):
            self.steps = steps
            if self._overflows():
                return self._fail()
        return True

    def _read_bins(self) -> None:
        store = self.store
        for b in range(len(self.loads)):
            self.filled[b] = self.capacity - store.max(self.loads[b])
        self.lowest, self.highest = len(self.loads), -1
        for i in range(len(self.bins)):
            if store.is_fixed(self.bins[i]):
                self.filled[store.min(self.bins[i]) - self.first] += self.weights[i]
            else:
                self.lowest = min(self.lowest, store.min(self.bins[i]) - self.first)
                self.highest = max(self.highest, store.max(self.bins[i]) - self.first)

    def _worth(self, size: int) -> int:
        if self.steps:
            scaled = size * (self.steps + 1)
            is_exact = scaled % self.capacity == 0
            return scaled // self.capacity * (self.steps if is_exact else self.steps + 1)
        if size < self.threshold:
            return 0
        return self.capacity if size > self.capacity - self.threshold else size

    def _overflows(self) -> bool:
        self.store.spend(2 * len(self.bins) + 2 * len(self.loads))
        whole = self._worth(self.capacity)
        room: int = 0
        for b in range(self.lowest, self.highest + 1):
            room += whole - self._worth(self.filled[b])
        for i in range(len(self.bins)):
            if not self.store.is_fixed(self.bins[i]):
                room -= self._worth(self.weights[i])
        return room < 0

    def _fail(self) -> bool:
        for b in range(self.lowest, self.highest + 1):
            if self._worth(self.filled[b]):
                self.because.lower_bound(self.loads[b] ^ 1)
        for i in range(len(self.bins)):
            x = self.bins[i]
            b = self.store.min(x) - self.first
            if self.store.is_fixed(x):
                if self.lowest <= b <= self.highest and self._worth(self.filled[b]):
                    self.because.equal(x, b + self.first)
            elif self._worth(self.weights[i]):
                self.because.at_least(x, self.lowest + self.first)
                self.because.at_most(x, self.highest + self.first)
        return self.conflict()


def post_bin_bound(
    engine: Engine, loads: list[View], first: int, bins: list[View], weights: list[int]
) -> None:
    items = [(x, weight) for x, weight in zip(bins, weights) if weight]
    capacity = max([engine.store.max(load) for load in loads], default=0)
    if engine.inconsistent or not items or not 0 < capacity < sum(weights) <= LARGEST_SIZE:
        return
    bound = BinBound(engine, loads, first, [item[0] for item in items], [item[1] for item in items])
    engine.post(bound, TRUE)
    for x in bins:
        engine.watch_bounds(x, bound)
    for load in loads:
        engine.watch_lower(load ^ 1, bound)
