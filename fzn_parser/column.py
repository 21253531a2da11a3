"""A growable array of 64-bit integers."""

from typing import TypeAlias

import numpy as np

Longs: TypeAlias = "memoryview[int]"
Ints: TypeAlias = "memoryview[int]"
Text: TypeAlias = "bytes | memoryview[int]"


def longs(size: int) -> Longs:
    return np.zeros(size, np.int64).data


def ints_of(packed: bytes) -> Ints:
    return np.frombuffer(packed, np.int32).copy().data


class Column:
    """Read it as `column.at[i]`, for `i` below `column.size`."""

    def __init__(self) -> None:
        self.at = longs(64)
        self.size = 0

    def append(self, value: int) -> int:
        """Add a value, and return its index."""
        if self.size == len(self.at):
            self._grow()
        self.at[self.size] = value
        self.size += 1
        return self.size - 1

    def _grow(self) -> None:
        larger = np.zeros(2 * self.size, np.int64)
        larger[: self.size] = self.at
        self.at = larger.data
