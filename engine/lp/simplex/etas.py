"""A product of matrices that each differ from the identity in one column."""

from fzn_engine.arrays import Doubles, Ints, doubles, flags, grown, ints
from fzn_engine.lp.constants import BLOCK, BLOCK_BITS, TINY
from fzn_engine.lp.simplex.vector import BlockVector


class Etas:
    """Applying one divides its pivot's element by the diagonal, and takes multiples of the result
    from other elements. The triangular factors and the updates of a basis are all such products.
    """

    def __init__(self) -> None:
        self.count = 0
        self.size = 0
        self.pivot = ints(16)
        self.inverse = doubles(16)  # of the diagonal
        self.start = ints(17)
        self.index = ints(64)
        self.value = doubles(64)
        self.touched = 0  # entries, since the owner last counted them as work
        # For a thin vector: by row, the block of etas that holds its own; and which have work.
        self.block_of = ints(0)
        self.is_due = flags(0)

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
            self.inverse = grown(self.inverse, 0)
            self.start = grown(self.start, 0)
        self.pivot[self.count] = pivot
        self.inverse[self.count] = 1 / diagonal
        self.count += 1
        self.start[self.count] = self.size

    def index_rows(self, height: int) -> None:
        """Once a triangular product is complete. A row without an eta gets a spare block."""
        spare = (self.count >> BLOCK_BITS) + 1
        self.block_of = ints(height, spare)
        self.is_due = flags(spare + 1)
        for k in range(self.count):
            self.block_of[self.pivot[k]] = k >> BLOCK_BITS

    def apply_triangular(self, x: BlockVector, backwards: bool) -> None:
        """Only the etas that a thin vector reaches are looked at."""
        if not x.is_thin():
            self._apply_all(x, backwards)
            return
        self.touched += 8 * x.list_nonzeros()
        for k in range(x.nonzeros.size):
            self.is_due[self.block_of[x.nonzeros.at[k]]] = True
        last = self.count >> BLOCK_BITS
        for step in range(last + 1):
            block = last - step if backwards else step
            if self.is_due[block]:
                self._apply_some(x, block * BLOCK, min(self.count, (block + 1) * BLOCK), backwards)
                self.is_due[block] = False

    def apply(self, x: BlockVector) -> None:
        if x.is_thin():
            self._apply_some(x, 0, self.count, False)
        else:
            self._apply_all(x, False)

    def _apply_some(self, x: BlockVector, first: int, end: int, backwards: bool) -> None:
        self.touched += end - first
        for step in range(end - first):
            k = end - 1 - step if backwards else first + step
            amount = x.at[self.pivot[k]]
            if abs(amount) > TINY:
                amount *= self.inverse[k]
                x.at[self.pivot[k]] = amount
                self.touched += 4 + 2 * (self.start[k + 1] - self.start[k])
                for i in range(self.start[k], self.start[k + 1]):
                    x.add(self.index[i], -amount * self.value[i])
                    self.is_due[self.block_of[self.index[i]]] = True

    def _apply_all(self, vector: BlockVector, backwards: bool) -> None:
        vector.use_all()
        x = vector.at
        pivot, start, index, value = self.pivot, self.start, self.index, self.value
        count = touched = self.count
        for step in range(count):
            k = count - 1 - step if backwards else step
            amount = x[pivot[k]]
            if abs(amount) > TINY:
                amount *= self.inverse[k]
                x[pivot[k]] = amount
                touched += 4 + start[k + 1] - start[k]
                for i in range(start[k], start[k + 1]):
                    x[index[i]] -= amount * value[i]
        self.touched += touched

    def apply_transposed(self, vector: BlockVector) -> None:
        """This cannot skip zeros, so a transposed copy is faster where it is worth making."""
        x = vector.at
        start, index, value = self.start, self.index, self.value
        for k in range(self.count - 1, -1, -1):
            amount = x[self.pivot[k]]
            for i in range(start[k], start[k + 1]):
                amount -= value[i] * x[index[i]]
            x[self.pivot[k]] = amount * self.inverse[k]
            vector.is_used[self.pivot[k] >> BLOCK_BITS] |= 1 if amount else 0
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
            diagonal[source.pivot[k]] = 1 / source.inverse[k]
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
