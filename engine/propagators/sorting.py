"""Keep indices sorted by keys that change little from one call to the next."""

from fzn_engine.arrays import Longs, longs, longs_of


class Ordering:
    """Write `keys[i]`, call `sort`, and read the indices from `at`."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.keys = longs(size)
        self.at: Longs = longs_of(range(size))

    def sort(self) -> None:
        # Insertion is linear on nearly sorted input. Give it up before it turns quadratic.
        patience = 16 * self.size + 1000
        for i in range(1, self.size):
            moving = self.at[i]
            j = i
            while j and self.keys[self.at[j - 1]] > self.keys[moving]:
                self.at[j] = self.at[j - 1]
                j -= 1
            self.at[j] = moving
            patience -= i - j
            if patience < 0:
                self._sort_afresh()
                return

    def _sort_afresh(self) -> None:
        ranked = sorted(range(self.size), key=memoryview(self.keys).tolist().__getitem__)
        for i in range(self.size):
            self.at[i] = ranked[i]
