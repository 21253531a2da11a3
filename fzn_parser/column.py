"""A growable array of 64-bit integers."""

from array import array
from typing import TypeAlias

Longs: TypeAlias = "memoryview[int]"
Ints: TypeAlias = "memoryview[int]"
Text: TypeAlias = "bytes | memoryview[int]"

LONG = "l" if array("l").itemsize == 8 else "q"  # 64 bits, by the code that NumPy has for them
LARGE = 1 << 19  # elements; a small file is read in less time than NumPy takes to import


def longs(size: int) -> Longs:
    if size < LARGE:
        return memoryview(array(LONG, [0]) * size)
    import numpy as np

    # Its zeros cost no memory until they are written.
    return np.zeros(size, np.int64).data


def ints_of(packed: bytes) -> Ints:
    return memoryview(array("i", packed))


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
        larger = longs(2 * self.size)
        larger[: self.size] = self.at
        self.at = larger
