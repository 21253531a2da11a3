"""Rounding cuts of a tight row, and of its sums with a few others."""

from fzn_engine.core.constants import NONE
from fzn_engine.lp.cuts.rounding import Rounding
from fzn_engine.lp.program import Program
from fzn_engine.lp.simplex.matrix import Matrix
from fzn_engine.randomness import Random

MOST_ROWS = 8
MOST_ROWS_IF_NARROW = 4  # a sum with fewer may cancel any column
MOST_CUTS = 2  # from one path
TIGHT = 1e-6


class Aggregation(Rounding):
    """Each row that joins cancels a column that is far from its bounds, and would spoil the cut."""

    def __init__(self, program: Program) -> None:
        Rounding.__init__(self, program)
        self.randomness = Random(0, 0)

    def separate(self) -> None:
        self.measure()
        count = self.pool.loaded.size
        start = self.randomness.below(count)
        for step in range(count):
            row = self.pool.loaded.at[(start + step) % count]
            self.chosen.size = 0
            if self._may_join(row) and self.may_go_on():
                self.choose(row, 1.0)
                self._follow()

    def _may_join(self, row: int) -> bool:
        if row >= self.pool.first_cut or self.is_variable_bound(row):
            return False
        for k in range(self.chosen.size):
            if self.chosen.at[k] == row:
                return False
        return self.slack[row] <= TIGHT * self.rows.norm.at[row]

    def _follow(self) -> None:
        found: int = 0
        spared: float = self.randomness.below(3) - 1
        while found < MOST_CUTS and self.chosen.size <= MOST_ROWS:
            found += self.round(spared)
            self.add_up(1.0)
            if not self._cancel_one(found == 0 and self.chosen.size < MOST_ROWS_IF_NARROW):
                return

    def _cancel_one(self, may_be_narrow: bool) -> bool:
        best: int = NONE
        best_row: int = NONE
        best_distance: float = TIGHT
        for k in range(self.total.columns.size):
            column = self.total.columns.at[k]
            distance: float = self.distance[column]
            if self.variable_bound[column] != NONE:  # a path may follow a flow that is at one
                distance += 0.1 * min(self.rise(2 * column), self.rise(2 * column + 1))
            distance *= 0.2 + self.randomness.fraction()
            if not self.is_wide(column):
                distance *= 1e-3 if may_be_narrow else 0.0
            if distance > best_distance and self.is_in_sum(column):
                row = self._shortest_row(column)
                if row != NONE:
                    best, best_row, best_distance = column, row, distance
        if best != NONE:
            self.cancel(best, best_row)
        return best != NONE

    def _shortest_row(self, column: int) -> int:
        matrix: Matrix = self.program.basis.matrix
        best: int = NONE
        self.store.work += 4 * matrix.length(column)
        for i in range(matrix.column_start[column], matrix.column_start[column + 1]):
            row = self.pool.loaded.at[matrix.column_row[i]]
            is_shorter = best == NONE or self.rows.length(row) < self.rows.length(best)
            if is_shorter and abs(matrix.column_value[i]) > 1e-6 and self._may_join(row):
                best = row
        return best
