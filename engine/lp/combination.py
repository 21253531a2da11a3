"""Add rows up in doubles, and count every rounding error against the result.

Any multipliers of the right signs then give a row that holds, however they were found.
"""

from fzn_engine.arrays import doubles
from fzn_engine.double_stack import DoubleStack
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ENDLESS, ULP
from fzn_engine.lp.rows import Rows
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack

UNDERFLOW = 1e-300
NEAR = 1e7  # the error of a weight may be charged to the side if the column stays within this


class Combination:
    """`sum(weight * column) <= side`. Each number is right within a small part of its *size*."""

    def __init__(self, rows: Rows, box: ColumnBox) -> None:
        self.rows = rows
        self.box = box
        self.store = box.store
        self.part: float = rows.blur + 4 * ULP
        self.columns = SparseSet(box.count)
        self.weight = doubles(box.count)
        self.size = doubles(box.count)  # of its terms, and of each sum on the way
        self.side = 0.0
        self.side_size = 0.0
        self.added = Stack()  # the halves
        self.multipliers = DoubleStack()
        self.unsure = Stack()  # the columns of which `slack` needed both bounds

    def clear(self) -> None:
        self.added.size = 0
        self.clear_terms()

    def clear_terms(self) -> None:
        while self.columns.size:
            column = self.columns.pop()
            self.weight[column] = self.size[column] = 0.0
        self.side = self.side_size = 0.0

    def add_term(self, weight: float, column: int) -> None:
        if not self.size[column]:
            self.columns.add(column)
        self.weight[column] += weight
        self.size[column] += abs(weight) + 0.25 * abs(self.weight[column])

    def add_side(self, value: float) -> None:
        self.side += value
        self.side_size += abs(value) + 0.25 * abs(self.side)

    def add_half(self, half: int, multiplier: float) -> None:
        rows = self.rows
        for i in range(rows.start.at[half >> 1], rows.start.at[(half >> 1) + 1]):
            if rows.weight.at[i]:
                self.add_term(multiplier * rows.weight.at[i], rows.column.at[i])
        self.add_side(multiplier * rows.limit(half))
        self.multipliers.put(self.added.size, multiplier)
        self.added.push(half)
        self.store.work += 4 + (rows.length(half >> 1) >> 1)

    def add_row(self, row: int, multiplier: float) -> None:
        """With the side that the multiplier's sign calls for, if the row has it."""
        half = 2 * row + (1 if multiplier < 0 else 0)
        if 0 < abs(multiplier) < ENDLESS and abs(self.rows.limit(half)) < ENDLESS:
            self.add_half(half, multiplier)

    def error(self, column: int) -> float:
        return self.part * self.size[column] + UNDERFLOW

    def side_of(self, column: int) -> int:
        """The one that has a positive weight."""
        return 2 * column + (1 if self.weight[column] < 0 else 0)

    def gain(self, column: int) -> float:
        """The least by which the sum rises with that side."""
        return (abs(self.weight[column]) - self.error(column)) * (1 - 1e-9)

    def slack(self, skipped: int) -> float:
        """The side less the least value of all terms but one. It is never too small."""
        box = self.box
        slack: float = self.side
        size: float = self.side_size
        self.unsure.size = 0
        self.store.spend(10 + self.columns.size)
        for k in range(self.columns.size):
            column = self.columns.at[k]
            if column == skipped:
                continue
            error = self.error(column)
            if abs(self.weight[column]) > error:
                least = box.least[self.side_of(column)]
                term = abs(self.weight[column]) * least - error * abs(least)
            else:
                term = -2 * error * self._reach(column)
            if term:
                slack -= term
                size += abs(term) + 0.25 * abs(slack)
        slack += self.part * size + UNDERFLOW
        return slack if abs(slack) < ENDLESS else ENDLESS

    def _reach(self, column: int) -> float:
        reach = -min(self.box.at_root[2 * column], self.box.at_root[2 * column + 1])
        if reach < NEAR:
            return reach
        self.unsure.push(column)
        return self.box.reach(column)

    def multiply(self, factor: float) -> None:
        for k in range(self.columns.size):
            self.weight[self.columns.at[k]] *= factor
            self.size[self.columns.at[k]] *= 1.25 * factor
        self.side *= factor
        self.side_size *= 1.25 * factor

    def replace(self, column: int, weight: float) -> None:
        """Give a column that has both bounds another weight, and the side room for the change."""
        change = weight - self.weight[column]
        self.add_side(-abs(change) * self.box.least[2 * column + (1 if change > 0 else 0)])
        self.side_size += abs(change) * self.box.reach(column)
        self.weight[column] = weight

    def ease(self, least_weight: float) -> bool:
        """Make it hold as it stands, and drop smaller weights. False if a column has no bound."""
        box = self.box
        easing: float = UNDERFLOW
        for k in range(self.columns.size):
            column = self.columns.at[k]
            error = self.error(column)
            if box.reach(column) < NEAR:
                if 0 < abs(self.weight[column]) <= max(error, least_weight):
                    self.replace(column, 0.0)
                easing += error * box.reach(column)
                continue
            # From the nearer bound on, a weight that is too small is safe.
            is_upper = abs(box.least[2 * column + 1]) < abs(box.least[2 * column])
            self.weight[column] += 2 * error if is_upper else -2 * error
            easing += 4 * error * abs(box.least[2 * column + (1 if is_upper else 0)])
        self.side += 1.01 * (easing + self.part * self.side_size)
        return easing < NEAR
