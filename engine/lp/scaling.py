"""Scale the columns so that the weights of each row are of one size."""

from math import log2

from fzn_engine.arrays import Doubles, Longs, doubles, longs
from fzn_engine.double_stack import DoubleStack
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.rows import Rows
from fzn_engine.stack import Stack

PASSES = 3
MOST_DOUBLINGS = 20
LEAST_PASSING_WEIGHT = 1e-3


class Scaler:
    """It works on the weights' logarithms, in which a geometric mean is a plain one."""

    def __init__(self, rows: Rows, box: ColumnBox, first_passing: int) -> None:
        """The weights of the rows from that one on come and go, and may be all but 0."""
        self.height = rows.count
        self.width = box.count
        self.owners = Stack()
        self.columns = Stack()
        self.sizes = DoubleStack()
        box.store.spend(PASSES * (1000 + rows.column.size))
        self._list_entries(rows, first_passing)

    def _list_entries(self, rows: Rows, first_passing: int) -> None:
        for row in range(rows.count):
            for i in range(rows.start.at[row], rows.start.at[row + 1]):
                weight = abs(rows.weight.at[i])
                if (LEAST_PASSING_WEIGHT if row >= first_passing else 0) < weight < ENDLESS:
                    self.owners.push(row)
                    self.columns.push(rows.column.at[i])
                    self.sizes.push(0.0 if weight == 1 else log2(weight))

    def scales(self, effort: int) -> Doubles:
        """A column's value is its scale times the simplex's. Powers of two cost no accuracy."""
        scales: Doubles = doubles(self.width)
        for _ in range(effort * PASSES):
            shifts: Doubles = self._means(self.owners, self.height, self.columns, scales)
            scales = self._means(self.columns, self.width, self.owners, shifts)
        most: int = effort * MOST_DOUBLINGS
        for column in range(self.width):
            scales[column] = 2.0 ** -max(-most, min(most, round(scales[column])))
        return scales

    def _means(self, lines: Stack, count: int, others: Stack, shifts: Doubles) -> Doubles:
        """For each row or column: that of its entries, as the other lines have shifted them."""
        means: Doubles = doubles(count)
        lengths: Longs = longs(count)
        for i in range(self.sizes.size):
            means[lines.at[i]] += self.sizes.at[i] - shifts[others.at[i]]
            lengths[lines.at[i]] += 1
        for line in range(count):
            means[line] /= max(1, lengths[line])
        return means
