"""A growable array of doubles."""

from fzn_engine.arrays import doubles, grown


class DoubleStack:
    """It is read and shortened as a `Stack` is."""

    def __init__(self) -> None:
        self.at = doubles(16)
        self.size = 0

    def push(self, value: float) -> None:
        if self.size == len(self.at):
            self._grow(0)
        self.at[self.size] = value
        self.size += 1

    def put(self, place: int, value: float) -> None:
        """Anywhere, whatever the size is."""
        if place >= len(self.at):
            self._grow(place + 1)
        self.at[place] = value

    def _grow(self, size: int) -> None:
        self.at = grown(self.at, size)
