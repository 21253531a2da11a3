"""The pool of rows. Each holds in every solution that is still wanted."""

from math import sqrt

from fzn_engine.arrays import Doubles, Longs
from fzn_engine.double_stack import DoubleStack
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ULP
from fzn_engine.stack import Stack


class Rows:
    """`least <= sum(weight * column) <= most`. A *half* is twice a row, plus 1 for its `least`.

    A number that is an integer is exact. Any other may be off by a part of itself, the `blur`.
    """

    def __init__(self) -> None:
        self.blur: float = ULP
        self.count = 0
        self.start = Stack()
        self.start.push(0)
        self.column = Stack()
        self.weight = DoubleStack()
        self.least = DoubleStack()
        self.most = DoubleStack()
        self.norm = DoubleStack()

    def add_term(self, weight: float, column: int) -> None:
        self.column.push(column)
        self.weight.push(weight)

    def add_terms(self, weights: Doubles, columns: Longs, start: int, end: int) -> None:
        for i in range(start, end):
            self.add_term(weights[i], columns[i])

    def close(self, least: float, most: float) -> None:
        squares = 1e-300
        for i in range(self.start.at[self.count], self.column.size):
            squares += self.weight.at[i] * self.weight.at[i]
        self.count += 1
        self.start.push(self.column.size)
        self.least.push(least)
        self.most.push(most)
        self.norm.push(sqrt(squares))

    def length(self, row: int) -> int:
        return self.start.at[row + 1] - self.start.at[row]

    def limit(self, half: int) -> float:
        return self.least.at[half >> 1] if half & 1 else self.most.at[half >> 1]

    def side_in(self, half: int, term: int) -> int:
        """The side of a term's column that uses up the half's room as it rises."""
        return 2 * self.column.at[term] + ((half & 1) ^ (1 if self.weight.at[term] < 0 else 0))

    def is_equation(self, row: int) -> bool:
        """Presolve may have rounded its sides a little apart."""
        size = min(abs(self.least.at[row]), abs(self.most.at[row])) + 0.01 * self.norm.at[row]
        return self.most.at[row] - self.least.at[row] <= 1e-10 * size

    def is_whole(self, row: int, box: ColumnBox) -> bool:
        """Whether its sum is an integer in every solution."""
        for i in range(self.start.at[row], self.start.at[row + 1]):
            if not (box.is_whole[self.column.at[i]] and box.is_integer(self.weight.at[i])):
                return False
        return True

    def weight_of(self, row: int, column: int) -> float:
        i = self.start.at[row]
        while self.column.at[i] != column:
            i += 1
        return self.weight.at[i]

    def activity(self, row: int, point: Doubles) -> float:
        total = 0.0
        for i in range(self.start.at[row], self.start.at[row + 1]):
            total += self.weight.at[i] * point[self.column.at[i]]
        return total
