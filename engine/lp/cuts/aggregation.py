"""Mixed-integer rounding cuts, of a tight row and of its sums with a few others."""

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import FRACTION
from fzn_engine.lp.cuts.rounding import Rounding
from fzn_engine.lp.simplex.matrix import Matrix

MOST_ROWS = 4


class Aggregation(Rounding):
    """Each row that joins cancels the column that is furthest from its bounds."""

    def separate(self) -> None:
        program = self.program
        count = program.loaded.size
        for step in range(count):
            place = (step + program.simplex.pivots) % count
            row = program.loaded.at[place]
            if row < program.first_cut and program.is_tight(place) and self.may_go_on():
                for sign in (1.0, -1.0):
                    self._grow({row: sign})

    def _grow(self, multipliers: dict[int, float]) -> None:
        while True:
            for row, multiplier in multipliers.items():
                self.combination.propose_nearer(row, multiplier, self.point)
            scale = self.combination.add_proposed()
            if not scale or not self.shift() or self.cut_with_own_divisors():
                return
            column = self._furthest(scale)
            if column == NONE or len(multipliers) == MOST_ROWS:
                return
            other = self._row_to_cancel(column, multipliers)
            if other == NONE:
                return
            i = self.rows.start.at[other]
            while self.rows.column.at[i] != column:
                i += 1
            multipliers[other] = -self.combination.weight[column] / scale / self.rows.weight.at[i]

    def _furthest(self, scale: int) -> int:
        best: int = NONE
        distance: float = FRACTION
        for i in range(self.first_slack):
            if self.values[i] > distance and abs(self.weights.at[i]) > 1e-6 * scale:
                best = self.items.at[i] >> 1
                distance = self.values[i]
        return best

    def _row_to_cancel(self, column: int, used: dict[int, float]) -> int:
        """The shortest tight row that has it."""
        program = self.program
        matrix: Matrix = program.basis.matrix
        best: int = NONE
        self.store.spend(20 + matrix.length(column))
        for i in range(matrix.column_start[column], matrix.column_start[column + 1]):
            row = program.loaded.at[matrix.column_row[i]]
            is_shorter = best == NONE or self.rows.length(row) < self.rows.length(best)
            if is_shorter and program.is_tight(matrix.column_row[i]) and row not in used:
                best = row
        return best
