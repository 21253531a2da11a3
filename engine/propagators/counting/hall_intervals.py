"""All-different to bounds consistency, in nearly linear time.

A Hall interval holds the domains of as many variables as it has values, so no other variable may
enter it. They are found by placing the variables, by rising maximum, each on its lowest free
value: when a run of taken values ends at the latest maximum, it is one. One propagator raises lower
bounds, and a second does the same on the negated views. The reason is the smallest Hall interval
that will do.
"""

from fzn_engine.arrays import View, longs, longs_of
from fzn_engine.core.constants import COSTLY, FOREVER, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.sorting import Ordering


class HallIntervals(Propagator):
    def __init__(self, engine: Engine, xs: list[View]) -> None:
        Propagator.__init__(self, engine.because)
        self.priority = COSTLY
        self.size = len(xs)
        self.cost = 4 * len(xs)
        self.explanation_cost = len(xs)
        self.xs = longs_of(xs)
        self.by_min = Ordering(len(xs))
        self.by_max = Ordering(len(xs))
        # The distinct minima cut the values into buckets, each filled from its start.
        self.bucket_of = longs(len(xs))
        self.start = longs(len(xs) + 1)
        self.taken = longs(len(xs) + 1)
        self.overflow = longs(len(xs) + 1)  # union-find: where a full bucket's variables go
        self.run_first = longs(len(xs) + 1)  # the first bucket of the run that ends in this one
        # The maximal Hall intervals so far, in rising order.
        self.hall_count = 0
        self.hall_low = longs(len(xs))
        self.hall_high = longs(len(xs))

    def propagate(self) -> bool:
        self._make_buckets()
        self.hall_count = 0
        for rank in range(self.size):
            i = self.by_max.at[rank]
            if not self._leave_hall_interval(i):
                return False
            bucket = self._place(self.bucket_of[i])
            run_end = self.start[bucket] + self.taken[bucket] - 1
            if run_end == self.by_max.keys[i]:
                self._add_hall_interval(self.start[self.run_first[bucket]], run_end)
        return True

    def _make_buckets(self) -> None:
        for i in range(self.size):
            self.by_min.keys[i] = self.store.bounds[self.xs[i]]
            self.by_max.keys[i] = -self.store.bounds[self.xs[i] ^ 1]
        self.by_min.sort()
        self.by_max.sort()
        count: int = 0
        for rank in range(self.size):
            i = self.by_min.at[rank]
            if count == 0 or self.start[count - 1] != self.by_min.keys[i]:
                self.start[count] = self.by_min.keys[i]
                self.taken[count] = 0
                self.overflow[count] = self.run_first[count] = count
                count += 1
            self.bucket_of[i] = count - 1
        self.start[count] = FOREVER

    def _open_bucket(self, bucket: int) -> int:
        while self.overflow[bucket] != bucket:
            self.overflow[bucket] = self.overflow[self.overflow[bucket]]
            bucket = self.overflow[bucket]
        return bucket

    def _place(self, bucket: int) -> int:
        """Take the first free value from a bucket on, and return the bucket where its run ends."""
        bucket = self._open_bucket(bucket)
        self.taken[bucket] += 1
        if self.start[bucket] + self.taken[bucket] < self.start[bucket + 1]:
            return bucket
        self.overflow[bucket] = bucket + 1
        last = self._open_bucket(bucket)
        self.run_first[last] = self.run_first[bucket]
        return last

    def _add_hall_interval(self, low: int, high: int) -> None:
        while self.hall_count and self.hall_low[self.hall_count - 1] >= low:
            self.hall_count -= 1
        self.hall_low[self.hall_count] = low
        self.hall_high[self.hall_count] = high
        self.hall_count += 1

    def _leave_hall_interval(self, i: int) -> bool:
        low = self.by_min.keys[i]
        first: int = 0
        last = self.hall_count
        while first < last:
            middle = (first + last) >> 1
            if self.hall_high[middle] < low:
                first = middle + 1
            else:
                last = middle
        if first == self.hall_count or self.hall_low[first] > low:
            return True
        high = self.hall_high[first]
        if self.because.wanted:
            self._explain_interval(i, high)
        return self.infer(self.xs[i], high + 1)

    def _explain_interval(self, i: int, high: int) -> None:
        """Widen an interval downwards from `high` until it holds `i`'s minimum and is full."""
        count: int = 0
        rank = self.size
        low = high + 1
        while low > self.by_min.keys[i] or count < high - low + 1:
            rank -= 1
            j = self.by_min.at[rank]
            if j != i and self.by_max.keys[j] <= high:
                count += 1
                low = self.by_min.keys[j]
        self.because.at_least(self.xs[i], low)
        for member in range(rank, self.size):
            j = self.by_min.at[member]
            if j != i and self.by_max.keys[j] <= high:
                self.because.at_least(self.xs[j], low)
                self.because.at_most(self.xs[j], high)
        self.store.spend(self.size)


def post_hall_intervals(engine: Engine, xs: list[View]) -> None:
    for side in range(2):
        hall = HallIntervals(engine, [x ^ side for x in xs])
        engine.post(hall, TRUE)
        for x in xs:
            engine.watch_bounds(x, hall)
