"""For each variable with holes, the sorted list of its gaps and its `x = v` Booleans."""

from fzn_engine.arrays import View, flags, grown, ints, longs


class ValueTable:
    """Table `t` is the slots `start[t]:end[t]`, sorted and disjoint.

    A slot is one value with its Boolean, or a gap `low..high` whose Boolean is the constant 0.
    A value in no slot has not been removed. So memory follows the values in use, never the width.
    """

    def __init__(self) -> None:
        self.count = 1  # table 0 is no table
        self.start = ints(16)
        self.end = ints(16)
        self.limit = ints(16)
        # If a table has one slot for each value from its least on, a look-up is a subtraction.
        self.is_dense = flags(16)
        self.least = longs(16)
        self.low = longs(64)
        self.high = longs(64)
        self.boolean = ints(64)
        self.used = 0

    def add_table(self) -> int:
        if self.count == len(self.start):
            self.start = grown(self.start, 0)
            self.end = grown(self.end, 0)
            self.limit = grown(self.limit, 0)
            self.is_dense = grown(self.is_dense, 0)
            self.least = grown(self.least, 0)
        self.count += 1
        return self.count - 1

    def seek(self, table: int, value: int) -> int:
        """The first slot that reaches `value` or lies above it; the table's end if none does."""
        first = self.start[table]
        last = self.end[table]
        if self.is_dense[table]:
            return first + max(0, min(last - first, value - self.least[table]))
        if first == last:
            return first
        # A binary search, in the form that compiles to no branch for the processor to guess.
        count: int = last - first
        while count > 1:
            half: int = count >> 1
            first += half if self.high[first + half - 1] < value else 0
            count -= half
        return first + 1 if self.high[first] < value else first

    def insert(self, table: int, low: int, high: int, boolean: View) -> int:
        """Return how many slots had to move."""
        if self.end[table] == self.limit[table]:
            self.make_room(table, max(2, self.end[table] - self.start[table]))
        slot = self.end[table]
        while slot > self.start[table] and self.low[slot - 1] > low:
            self._copy(slot - 1, slot)
            slot -= 1
        self.low[slot] = low
        self.high[slot] = high
        self.boolean[slot] = boolean
        self.end[table] += 1
        self.least[table] = self.low[self.start[table]]
        width = self.high[self.end[table] - 1] - self.least[table] + 1
        self.is_dense[table] = width == self.end[table] - self.start[table]
        return self.end[table] - 1 - slot

    def make_room(self, table: int, extra: int) -> None:
        if self.end[table] + extra <= self.limit[table]:
            return
        length = self.end[table] - self.start[table]
        start = self.used
        self.used += length + extra
        if self.used > len(self.low):
            self.low = grown(self.low, self.used)
            self.high = grown(self.high, self.used)
            self.boolean = grown(self.boolean, self.used)
        for i in range(length):
            self._copy(self.start[table] + i, start + i)
        self.start[table] = start
        self.end[table] = start + length
        self.limit[table] = self.used

    def _copy(self, source: int, target: int) -> None:
        self.low[target] = self.low[source]
        self.high[target] = self.high[source]
        self.boolean[target] = self.boolean[source]
