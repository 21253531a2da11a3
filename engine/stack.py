"""A growable array of 64-bit integers."""

from fzn_engine.arrays import grown, longs


class Stack:
    """Read it as `stack.at[i]`, for `i` below `stack.size`; lower `size` to drop the top."""

    def __init__(self) -> None:
        self.at = longs(16)
        self.size = 0

    def push(self, value: int) -> None:
        if self.size == len(self.at):
            self._grow(0)
        self.at[self.size] = value
        self.size += 1

    def _grow(self, size: int) -> None:
        self.at = grown(self.at, size)

    def pop(self) -> int:
        self.size -= 1
        return self.at[self.size]

    def reserve(self, count: int) -> int:
        """Add `count` places, and return the index of the first."""
        if self.size + count > len(self.at):
            self._grow(self.size + count)
        self.size += count
        return self.size - count

    def extend(self, values: list[int]) -> int:
        """Add values, and return the index of the first."""
        start = self.reserve(len(values))
        for i in range(len(values)):
            self.at[start + i] = values[i]
        return start

    def to_list(self) -> list[int]:
        return [self.at[i] for i in range(self.size)]
