"""A set of small numbers that one can change, and draw from, in constant time."""

from fzn_engine.arrays import ints


class SparseSet:
    """Read it as `members.at[i]`, for `i` below `members.size`. Adding keeps their order."""

    def __init__(self, count: int) -> None:
        self.at = ints(count)
        self.size = 0
        self.place = ints(count)  # one more than that in `at`, or 0

    def has(self, item: int) -> bool:
        return self.place[item] != 0

    def add(self, item: int) -> None:
        if not self.place[item]:
            self.at[self.size] = item
            self.size += 1
            self.place[item] = self.size

    def pop(self) -> int:
        self.size -= 1
        self.place[self.at[self.size]] = 0
        return self.at[self.size]

    def mark(self, item: int, belongs: bool) -> None:
        if belongs:
            self.add(item)
        elif self.place[item]:
            last = self.pop()
            if last != item:
                self.at[self.place[item] - 1] = last
                self.place[last] = self.place[item]
                self.place[item] = 0

    def clear(self) -> None:
        while self.size:
            self.pop()
