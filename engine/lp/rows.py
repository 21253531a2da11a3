"""The pool of exact rows. Each holds in every solution that is still wanted."""

from math import sqrt

from fzn_engine.arrays import Doubles, doubles, grown
from fzn_engine.lp.columns import ColumnTable
from fzn_engine.lp.constants import ENDLESS, WIDE_COLUMN
from fzn_engine.stack import Stack


class Rows:
    """`least <= sum(weight * column) <= most`, in integers."""

    def __init__(self, columns: ColumnTable) -> None:
        self.columns = columns
        self.count = 0
        self.start = Stack()
        self.start.push(0)
        self.column = Stack()
        self.weight = Stack()
        self.least = Stack()
        self.most = Stack()
        self.norm = doubles(64)
        self.magnitude = doubles(64)  # how large the sum or a side can be, but for wide columns

    def add_term(self, weight: int, column: int) -> None:
        self.column.push(column)
        self.weight.push(weight)

    def close(self, least: int, most: int) -> int:
        row = self.count
        self.count += 1
        self.start.push(self.column.size)
        self.least.push(least)
        self.most.push(most)
        if row == len(self.norm):
            self.norm = grown(self.norm, 0)
            self.magnitude = grown(self.magnitude, 0)
        self.measure(row)
        return row

    def measure(self, row: int) -> None:
        squares = magnitude = 0.0
        for i in range(self.start.at[row], self.start.at[row + 1]):
            weight = abs(float(self.weight.at[i]))
            size = self.columns.root_size(self.column.at[i])
            squares += weight * weight
            magnitude += weight * (max(1, size) if size < WIDE_COLUMN else 1)
        if self.least.at[row] != -ENDLESS:
            magnitude = max(magnitude, abs(float(self.least.at[row])))
        if self.most.at[row] != ENDLESS:
            magnitude = max(magnitude, abs(float(self.most.at[row])))
        self.norm[row] = max(1.0, sqrt(squares))
        self.magnitude[row] = magnitude

    def length(self, row: int) -> int:
        return self.start.at[row + 1] - self.start.at[row]

    def activity(self, row: int, point: Doubles) -> float:
        total = 0.0
        for i in range(self.start.at[row], self.start.at[row + 1]):
            total += self.weight.at[i] * point[self.column.at[i]]
        return total

    def slack(self, row: int, point: Doubles) -> float:
        """To the nearer side, and negative if the row is violated."""
        total = self.activity(row, point)
        return min(self.most.at[row] - total, total - self.least.at[row])
