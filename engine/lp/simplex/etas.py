"""A product of matrices that each differ from the identity in one column."""

from fzn_engine.arrays import Doubles, Ints, doubles, grown, ints
from fzn_engine.lp.constants import TINY


class Etas:
    """Applying one divides its pivot's element by the diagonal, and takes multiples of the result
    from other elements. The triangular factors and the updates of a basis are all such products.
    """

    def __init__(self) -> None:
        self.count = 0
        self.size = 0
        self.pivot = ints(16)
        self.diagonal = doubles(16)
        self.start = ints(17)
        self.index = ints(64)
        self.value = doubles(64)
        self.touched = 0  # entries, since the owner last counted them as work

    def clear(self) -> None:
        self.count = self.size = 0

    def add_entry(self, index: int, value: float) -> None:
        if self.size == len(self.index):
            self._make_room(0)
        self.index[self.size] = index
        self.value[self.size] = value
        self.size += 1

    def _make_room(self, size: int) -> None:
        self.index = grown(self.index, size)
        self.value = grown(self.value, size)

    def close(self, pivot: int, diagonal: float) -> None:
        """End an eta. One that is the identity is left out."""
        if self.size == self.start[self.count] and diagonal == 1.0:
            return
        if self.count == len(self.pivot):
            self.pivot = grown(self.pivot, 0)
            self.diagonal = grown(self.diagonal, 0)
            self.start = grown(self.start, 0)
        self.pivot[self.count] = pivot
        self.diagonal[self.count] = diagonal
        self.count += 1
        self.start[self.count] = self.size

    def apply(self, x: Doubles, backwards: bool) -> None:
        pivot, start, index, value = self.pivot, self.start, self.index, self.value
        count = touched = self.count
        for step in range(count):
            k = count - 1 - step if backwards else step
            amount = x[pivot[k]]
            if abs(amount) > TINY:
                amount /= self.diagonal[k]
                x[pivot[k]] = amount
                touched += 4 + start[k + 1] - start[k]
                for i in range(start[k], start[k + 1]):
                    x[index[i]] -= amount * value[i]
        self.touched += touched

    def apply_transposed(self, x: Doubles) -> None:
        """This cannot skip zeros, so a transposed copy is faster where it is worth making."""
        start, index, value = self.start, self.index, self.value
        for k in range(self.count - 1, -1, -1):
            amount = x[self.pivot[k]]
            for i in range(start[k], start[k + 1]):
                amount -= value[i] * x[index[i]]
            x[self.pivot[k]] = amount / self.diagonal[k]
        self.touched += self.size

    def become_transpose(self, source: "Etas", order: Ints, height: int) -> None:
        """Of a triangular product whose rows were pivoted in this order."""
        self.clear()
        if source.size > len(self.index):
            self._make_room(source.size)
        free: Ints = ints(height)
        diagonal: Doubles = doubles(height, 1.0)
        for i in range(source.size):
            free[source.index[i]] += 1
        for k in range(source.count):
            diagonal[source.pivot[k]] = source.diagonal[k]
        for k in range(height):
            row = order[k]
            self.size += free[row]
            free[row] = self.size - free[row]
            self.close(row, diagonal[row])
        for k in range(source.count):
            for i in range(source.start[k], source.start[k + 1]):
                place = free[source.index[i]]
                self.index[place] = source.pivot[k]
                self.value[place] = source.value[i]
                free[source.index[i]] += 1
        self.touched += 4 * (source.size + height)
