"""Choose the column that enters the basis, and those that flip to their other bound on the way."""

from fzn_engine.arrays import doubles, grown, longs
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import DUAL_TOLERANCE, INFINITE


class RatioTest:
    """As the dual step grows, each candidate's reduced cost reaches zero in turn. Passing it flips
    the column, which mends a part of the leaving row. The step ends where the row would be mended.

    Candidates that tie within the tolerance are passed together, and of the last such group the
    one with the largest pivot enters.
    """

    def __init__(self) -> None:
        self.count = 0
        self.column = longs(64)
        self.pivot = doubles(64)  # all positive
        self.slack = doubles(64)  # how far the reduced cost is from zero
        self.width = doubles(64)
        self.flip_count = 0  # after `choose`, the first so many flip
        self.touched = 0

    def add(self, column: int, pivot: float, slack: float, width: float) -> None:
        if self.count == len(self.column):
            self.column = grown(self.column, 0)
            self.pivot = grown(self.pivot, 0)
            self.slack = grown(self.slack, 0)
            self.width = grown(self.width, 0)
        self.column[self.count] = column
        self.pivot[self.count] = pivot
        self.slack[self.count] = slack
        self.width[self.count] = width
        self.count += 1

    def choose(self, violation: float) -> int:
        """NONE if flipping them all would not mend the row."""
        self.flip_count = self.touched = 0
        end = self._within_reach(violation)
        while self.flip_count < end:
            group_end = self._gather(self.flip_count, end, self._next_step(self.flip_count, end))
            violation -= self._gain(self.flip_count, group_end)
            if violation <= 0 or group_end == end < self.count:
                return self._largest(self.flip_count, group_end)
            self.flip_count = group_end
        return NONE

    def _within_reach(self, violation: float) -> int:
        """Bring enough of the nearest candidates to the front, and return how many."""
        end: int = 0
        step = 0.0
        while violation > 0 and end < self.count:
            step = max(4 * step, self._next_step(end, self.count))
            start = end
            end = self._gather(start, self.count, step)
            violation -= self._gain(start, end)
        return end

    def _next_step(self, start: int, end: int) -> float:
        step: float = INFINITE
        for i in range(start, end):
            if self.slack[i] + DUAL_TOLERANCE < step * self.pivot[i]:
                step = (self.slack[i] + DUAL_TOLERANCE) / self.pivot[i]
        self.touched += 2 * (end - start)
        return step

    def _gather(self, start: int, end: int, step: float) -> int:
        """Move those that a step passes to `start` and on, and return where they end."""
        first = start
        for i in range(start, end):
            if self.slack[i] <= step * self.pivot[i] * (1 + 1e-12):
                self.column[i], self.column[start] = self.column[start], self.column[i]
                self.pivot[i], self.pivot[start] = self.pivot[start], self.pivot[i]
                self.slack[i], self.slack[start] = self.slack[start], self.slack[i]
                self.width[i], self.width[start] = self.width[start], self.width[i]
                start += 1
        # Numbers that have overflowed pass no test, and must not stall the caller.
        return start if start > first else end

    def _gain(self, start: int, end: int) -> float:
        gain = 0.0
        for i in range(start, end):
            gain += self.pivot[i] * self.width[i]
        return gain

    def _largest(self, start: int, end: int) -> int:
        best = start
        for i in range(start, end):
            if self.pivot[i] > self.pivot[best]:
                best = i
        return self.column[best]
