"""The bounds of the columns, as doubles."""

from fzn_engine.arrays import Bytes, Doubles, doubles
from fzn_engine.core.store import Store
from fzn_engine.lp.constants import LARGEST_WHOLE


class ColumnBox:
    """As with views, a *side* is a column (2 * column) or its negation (2 * column + 1)."""

    def __init__(self, store: Store, least: Doubles, is_whole: Bytes) -> None:
        self.store = store  # which counts the work
        self.count = len(is_whole)
        self.is_whole = is_whole
        # By side.
        self.least = doubles(len(least))
        self.at_root = doubles(len(least))
        memoryview(self.least)[:] = memoryview(self.at_root)[:] = memoryview(least)

    def width(self, column: int) -> float:
        return -self.least[2 * column + 1] - self.least[2 * column]

    def reach(self, column: int) -> float:
        """The largest that its value can be, with either sign."""
        return -min(self.least[2 * column], self.least[2 * column + 1])

    def is_binary(self, column: int) -> bool:
        return self.is_whole[column] != 0 and self.width(column) == 1

    def floor(self, value: float) -> float:
        if not abs(value) < LARGEST_WHOLE:
            return value
        whole: int = int(value)
        return whole - 1 if whole > value else whole

    def is_integer(self, value: float) -> bool:
        return abs(value) < LARGEST_WHOLE and self.floor(value) == value
