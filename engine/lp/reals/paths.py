"""Sums of a few tight rows to round. Each that joins cancels a continuous column."""

from fzn_engine.core.constants import NONE
from fzn_engine.lp.reals.mixed_rounding import MixedRounding
from fzn_engine.lp.reals.safe_sum import SafeSum
from fzn_engine.lp.reals.vertex import Vertex
from fzn_engine.lp.simplex.matrix import Matrix
from fzn_engine.randomness import Random

MOST_ROWS = 8
MOST_CUTS = 2  # from one path
LONGEST_ROW = 1000
TIGHT = 1e-6


class RowPaths:
    def __init__(self, rounding: MixedRounding, matrix: Matrix, first_cut: int, seed: int) -> None:
        """The matrix lists the rows of each column."""
        self.rounding = rounding
        self.vertex: Vertex = rounding.vertex
        self.total: SafeSum = rounding.total
        self.matrix = matrix
        self.first_cut = first_cut
        self.randomness = Random(seed, 0)

    def separate(self, work: int) -> None:
        store = self.rounding.store
        work_limit = store.work + work
        start = self.randomness.below(self.first_cut)
        for step in range(self.first_cut):
            row = (start + step) % self.first_cut
            if self._may_join(row) and store.work < work_limit:
                self.rounding.rows.size = 0
                self.rounding.push(row, 1.0)
                self._follow()
            self.rounding.rows.size = 0

    def _may_join(self, row: int) -> bool:
        vertex = self.vertex
        if (
            row >= self.first_cut
            or vertex.length(row) > LONGEST_ROW
            or vertex.is_variable_bound(row)
        ):
            return False
        for k in range(self.rounding.rows.size):
            if self.rounding.rows.at[k] == row:
                return False
        return vertex.slack[row] <= min(1.0, TIGHT * (1 + abs(vertex.most[row])))

    def _follow(self) -> None:
        rounding = self.rounding
        found: int = 0
        while found < MOST_CUTS and rounding.rows.size <= MOST_ROWS:
            found += rounding.round()
            rounding.add_up(1.0)
            if not self._cancel_one():
                return

    def _cancel_one(self) -> bool:
        """A column that is far from its bounds, since it would spoil the cut most."""
        total = self.total
        best: int = NONE
        best_row: int = NONE
        best_distance: float = TIGHT
        for k in range(total.columns.size):
            column = total.columns.at[k]
            distance = self.vertex.distance[column] * (0.2 + self.randomness.fraction())
            if distance > best_distance and abs(total.weight[column]) > 1e-9 * total.size[column]:
                row = self._shortest_row(column)
                if row != NONE:
                    best, best_row, best_distance = column, row, distance
        if best != NONE:
            self.rounding.push(
                best_row, -total.weight[best] / self.vertex.weight_in(best_row, best)
            )
        return best != NONE

    def _shortest_row(self, column: int) -> int:
        matrix = self.matrix
        best: int = NONE
        self.rounding.store.work += 4 * matrix.length(column)
        for i in range(matrix.column_start[column], matrix.column_start[column + 1]):
            row = matrix.column_row[i]
            is_shorter = best == NONE or self.vertex.length(row) < self.vertex.length(best)
            if is_shorter and abs(matrix.column_value[i]) > 1e-6 and self._may_join(row):
                best = row
        return best
