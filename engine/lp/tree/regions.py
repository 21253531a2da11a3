"""Put the columns in the order in which rows lead to them from one."""

from fzn_engine.arrays import Bytes, flags
from fzn_engine.lp.tree.propagation import RowPropagation
from fzn_engine.randomness import Random
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack


class Regions:
    def __init__(self, propagation: RowPropagation, randomness: Random) -> None:
        self.propagation = propagation
        self.rows = propagation.rows
        self.count = propagation.box.count
        self.randomness = randomness
        self.reached = SparseSet(self.count)
        self.long_rows = Stack()

    def order(self, longest: int) -> list[int]:
        """A longer row leads on to one column, and only where no other row does."""
        propagation, reached = self.propagation, self.reached
        is_seen: Bytes = flags(self.rows.count)
        reached.clear()
        self.long_rows.size = 0
        propagation.store.spend(4 * len(propagation.half) // 3)
        for k in range(self.count):
            if k == reached.size:
                self._start_afresh()
            for i in range(
                propagation.first[2 * reached.at[k]], propagation.first[2 * reached.at[k] + 2]
            ):
                row = propagation.half[i] >> 1
                if row and not is_seen[row]:
                    is_seen[row] = True
                    self._follow(row, longest)
        return [reached.at[k] for k in range(self.count)]

    def _follow(self, row: int, longest: int) -> None:
        length = self.rows.length(row)
        if length > longest:
            self.long_rows.push(row)
            return
        shift = self.randomness.below(length)
        for k in range(length):
            self.reached.add(self.rows.column.at[self.rows.start.at[row] + (k + shift) % length])

    def _start_afresh(self) -> None:
        column = self.randomness.below(self.count)
        if self.long_rows.size:
            row = self.long_rows.at[self.randomness.below(self.long_rows.size)]
            column = self.rows.column.at[
                self.rows.start.at[row] + self.randomness.below(self.rows.length(row))
            ]
        while self.reached.has(column):
            column = self.randomness.below(self.count)
        self.reached.add(column)
