"""A set of small numbers that one can change, and draw from, in constant time."""

from fzn_engine.arrays import ints
from fzn_engine.model.constants import NONE


class SparseSet:
    """Read it as `members.at[i]`, for `i` below `members.size`."""

    def __init__(self, count: int) -> None:
        self.at = ints(count)
        self.size = 0
        self.place = ints(count, NONE)  # in `at`

    def has(self, item: int) -> bool:
        return self.place[item] != NONE

    def mark(self, item: int, belongs: bool) -> None:
        place = self.place[item]
        if place == NONE and belongs:
            self.at[self.size] = item
            self.place[item] = self.size
            self.size += 1
        elif place != NONE and not belongs:
            self.size -= 1
            last = self.at[place] = self.at[self.size]
            self.place[last] = place
            self.place[item] = NONE

    def clear(self) -> None:
        for i in range(self.size):
            self.place[self.at[i]] = NONE
        self.size = 0

    def to_list(self) -> list[int]:
        return [self.at[i] for i in range(self.size)]
