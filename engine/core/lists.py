"""Many growable lists of pairs, in one arena."""

from fzn_engine.arrays import Strided, flags, grown, grown_pair, ints, longs


class Lists:
    """List `key` is the pairs `items[i], items[i + 1]` for `i` in `start[key]:end[key]:2`.

    Keys from `key_count` up have no list yet. Appending may move that one list.
    """

    def __init__(self) -> None:
        self.key_count = 0
        self.start: Strided = ints(16)
        self.end: Strided = ints(16)
        self.rank = flags(16)  # the list has room for 2**rank words, or none if its rank is 0
        self.items = longs(64)
        self.used = 2  # 0 is no block's start, so that it can end a chain
        self.vacant = longs(40)  # for each rank, a chain of the blocks that lists have outgrown

    def append(self, key: int, first: int, second: int) -> None:
        if key >= self.key_count:
            self.add_keys(key + 1)
        length = self.end[key] - self.start[key]
        if length + 2 > 1 << self.rank[key]:
            self._move(key)
        i = self.end[key]
        self.items[i] = first
        self.items[i + 1] = second
        self.end[key] = i + 2

    def add_keys(self, count: int) -> None:
        if count > len(self.start):
            self.start, self.end = grown_pair(self.start, self.end, count)
            self.rank = grown(self.rank, count)
        self.key_count = count

    def _move(self, key: int) -> None:
        """Give a full list a block of twice the size."""
        rank = self.rank[key]
        old = self.start[key]
        length = self.end[key] - old
        new = self._take_block(rank + 1)
        for i in range(length):
            self.items[new + i] = self.items[old + i]
        if rank:
            self.items[old] = self.vacant[rank]
            self.vacant[rank] = old
        self.start[key] = new
        self.end[key] = new + length
        self.rank[key] = rank + 1

    def _take_block(self, rank: int) -> int:
        block = self.vacant[rank]
        if block:
            self.vacant[rank] = self.items[block]
            return block
        block = self.used
        self.used += 1 << rank
        if self.used > 0x7FFFFFFF:
            raise MemoryError
        if self.used > len(self.items):
            self.items = grown(self.items, self.used)
        return block
