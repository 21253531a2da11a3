"""The root's point, and how it lies among the bounds and the rows: what cuts are made from."""

from fzn_engine.arrays import Bytes, Doubles, Longs, doubles, longs
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import INFINITE
from fzn_engine.lp.reals.safe_sum import SafeSum


class Vertex:
    def __init__(
        self, total: SafeSum, point: Doubles, real_count: int, most: Doubles, is_equation: Bytes
    ) -> None:
        """The continuous columns come first."""
        self.total = total
        self.point = point
        self.width: int = len(point)
        self.real_count = real_count
        self.most = most
        self.is_equation = is_equation
        self.slack = doubles(len(most), INFINITE)  # a row that may not be used keeps that
        # By column: how far the nearest bound is, and its row if it is a variable one.
        self.distance = doubles(self.width)
        self.variable_bound = longs(self.width, NONE)

    def measure(self, usable_rows: Longs) -> None:
        total = self.total
        for column in range(self.real_count):
            self.distance[column] = self.rise(self.nearer_side(column))
        for k in range(len(usable_rows)):
            row = usable_rows[k]
            self.slack[row] = self.most[row]
            for i in range(total.row_start[row], total.row_start[row + 1]):
                self.slack[row] -= total.row_weight[i] * self.point[total.row_column[i]]
            self.slack[row] = max(0.0, self.slack[row])
            if self.is_variable_bound(row):
                self._note_variable_bound(row)

    def is_whole(self, column: int) -> bool:
        return column >= self.real_count

    def rise(self, side: int) -> float:
        """Above its least value."""
        if not self.total.has_bound(side):
            return INFINITE
        value = self.point[side >> 1]
        return (-value if side & 1 else value) - self.total.least[side]

    def nearer_side(self, column: int) -> int:
        return 2 * column + (1 if self.rise(2 * column + 1) < self.rise(2 * column) else 0)

    def length(self, row: int) -> int:
        return self.total.row_start[row + 1] - self.total.row_start[row]

    def weight_in(self, row: int, column: int) -> float:
        i = self.total.row_start[row]
        while self.total.row_column[i] != column:
            i += 1
        return self.total.row_weight[i]

    def is_variable_bound(self, row: int) -> bool:
        if self.length(row) != 2:
            return False
        i = self.total.row_start[row]
        return self.is_whole(self.total.row_column[i]) != self.is_whole(
            self.total.row_column[i + 1]
        )

    def _note_variable_bound(self, row: int) -> None:
        i = self.total.row_start[row]
        i += 1 if self.is_whole(self.total.row_column[i]) else 0
        column = self.total.row_column[i]
        weight = abs(self.total.row_weight[i])
        if weight > 0 and self.slack[row] <= weight * (self.distance[column] + 1e-7):
            self.distance[column] = self.slack[row] / weight
            self.variable_bound[column] = row
