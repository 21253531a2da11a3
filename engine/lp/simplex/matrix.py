"""A sparse matrix, by rows and by columns."""

from fzn_engine.arrays import Bytes, doubles, grown, ints
from fzn_engine.lp.simplex.vector import BlockVector


class Matrix:
    """Row `i` says `sum(value * x) + slack = 0`, and its slack is column `width + i`.

    Only the columns list the slacks. Call `index_columns` after changing the rows.
    """

    def __init__(self, width: int) -> None:
        self.width = width
        self.height = 0
        self.size = 0
        self.row_start = ints(16)
        self.row_column = ints(64)
        self.row_value = doubles(64)
        self.column_start = ints(width + 2)
        self.column_row = ints(0)
        self.column_value = doubles(0)

    def add_entry(self, column: int, value: float) -> None:
        if self.size == len(self.row_column):
            self.row_column = grown(self.row_column, 0)
            self.row_value = grown(self.row_value, 0)
        self.row_column[self.size] = column
        self.row_value[self.size] = value
        self.size += 1

    def close_row(self) -> None:
        self.height += 1
        if self.height == len(self.row_start):
            self.row_start = grown(self.row_start, 0)
        self.row_start[self.height] = self.size

    def keep_rows(self, is_kept: Bytes) -> None:
        height = self.height
        self.height = self.size = 0
        start: int = 0
        for row in range(height):
            end = self.row_start[row + 1]
            if is_kept[row]:
                for i in range(start, end):
                    self.add_entry(self.row_column[i], self.row_value[i])
                self.close_row()
            start = end

    def index_columns(self) -> None:
        # Counted two places on and filled one place on, each start ends up in its own place.
        self.column_start = ints(self.width + self.height + 2)
        self.column_row = ints(self.size + self.height)
        self.column_value = doubles(self.size + self.height)
        for i in range(self.size):
            self.column_start[self.row_column[i] + 2] += 1
        for column in range(self.width + self.height):
            slacks: int = 1 if column >= self.width else 0
            self.column_start[column + 2] += self.column_start[column + 1] + slacks
        for row in range(self.height):
            for i in range(self.row_start[row], self.row_start[row + 1]):
                self._place(row, self.row_column[i], self.row_value[i])
            self._place(row, self.width + row, 1.0)

    def _place(self, row: int, column: int, value: float) -> None:
        i = self.column_start[column + 1]
        self.column_row[i] = row
        self.column_value[i] = value
        self.column_start[column + 1] += 1

    def length(self, column: int) -> int:
        return self.column_start[column + 1] - self.column_start[column]

    def add_column_to(self, vector: BlockVector, column: int, factor: float) -> None:
        for i in range(self.column_start[column], self.column_start[column + 1]):
            vector.add(self.column_row[i], factor * self.column_value[i])
