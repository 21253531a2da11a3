"""The linear program for rows that are switched on and off, or rewritten, between its solves."""

from fzn_engine.arrays import Doubles, doubles
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ENDLESS, INFEASIBLE, LOOSEST_TOLERANCE, UNFINISHED
from fzn_engine.lp.program import Program
from fzn_engine.lp.rows import Rows
from fzn_engine.lp.scaling import Scaler

SLICE = 2_000_000  # of work, between two looks at whether the simplex has stalled


class ChangingProgram(Program):
    """A side that a row lacks is put beyond its reach, so that no change can cost the basis."""

    def __init__(
        self,
        rows: Rows,
        box: ColumnBox,
        goal: int,
        changing: list[int],
        first_face: int,
        effort: int,
    ) -> None:
        """The rows that change are loaded for good. Those from the first face on are rewritten."""
        Program.__init__(self, rows, box, goal, Scaler(rows, box, first_face).scales(effort))
        self.is_rewritten = False
        self.pool.kept = len(changing)
        for row in changing:
            self.pool.load(row)

    def follow(self) -> None:
        self.limits.follow()
        self.pool.next_look = 0  # its point must keep every row
        if self.is_rewritten:
            self._write_matrix()
        if self.pool.kept:
            self.store.spend(100 + self.basis.matrix.size + 4 * self.pool.loaded.size)
            for place in range(self.pool.loaded.size):
                self._set_sides(place)

    def _write_matrix(self) -> None:
        rows = self.rows
        matrix = self.basis.matrix
        for place in range(self.pool.kept):
            row = self.pool.loaded.at[place]
            factor = self.pool.row_scale.at[place] = self.pool.factor_for(row)
            for k in range(rows.length(row)):
                i = rows.start.at[row] + k
                weight = rows.weight.at[i] * self.scale[rows.column.at[i]] * factor
                matrix.row_value[matrix.row_start[place] + k] = weight
        for column in range(self.width + self.pool.loaded.size):
            self.basis.shift[column] = 0.0
        self.basis.is_stale = True
        self.is_rewritten = False

    def _set_sides(self, place: int) -> None:
        basis = self.basis
        matrix = basis.matrix
        row = self.pool.loaded.at[place]
        slack = self.width + place
        low: float = -self.rows.most.at[row] * self.pool.row_scale.at[place]
        high: float = -self.rows.least.at[row] * self.pool.row_scale.at[place]
        size: float = (
            1 + (abs(low) if low > -ENDLESS else 0.0) + (abs(high) if high < ENDLESS else 0.0)
        )
        for i in range(matrix.row_start[place], matrix.row_start[place + 1]):
            column = matrix.row_column[i]
            size += abs(matrix.row_value[i]) * max(-basis.low[column], basis.high[column])
        # A far side moves seldom, since each move costs a solve with the factors.
        if low == -ENDLESS:
            low = basis.low[slack] if size < -basis.low[slack] < 64 * size else -4 * size
        if high == ENDLESS:
            high = basis.high[slack] if size < basis.high[slack] < 64 * size else 4 * size
        if low != basis.low[slack] or high != basis.high[slack]:
            basis.set_bounds(slack, low, high)

    def solve_within(self, tolerance: float, work: int) -> int:
        """If the simplex stalls, the tolerance grows."""
        work_limit = self.store.work + work
        patience = 1000 + 20 * (self.pool.loaded.size + self.width)
        while tolerance <= LOOSEST_TOLERANCE:
            self.basis.is_stale = self.basis.is_stale or tolerance != self.basis.tolerance
            self.basis.tolerance = tolerance
            last_pivot = self.simplex.pivots + patience
            for _ in range(patience):
                outcome = self.solve(min(SLICE, work_limit - self.store.work), ENDLESS)
                if outcome != UNFINISHED or self.store.work >= work_limit:
                    return outcome
                if self.simplex.pivots > last_pivot:
                    break
            tolerance *= 30
        return UNFINISHED

    def multipliers(self, outcome: int) -> Doubles:
        """By row. Under them the rows add up to one that bounds the goal, or that cannot hold."""
        total = self.combination
        self.tilt(0.0)
        total.clear()
        if outcome == INFEASIBLE:
            self.add_ray(total, 1.0)
        else:
            self.combine_duals(total)
        multipliers: Doubles = doubles(self.rows.count)
        largest: float = 0.0
        for k in range(self.simplex.multipliers.nonzeros.size):
            largest = max(
                largest, abs(self.simplex.multipliers.at[self.simplex.multipliers.nonzeros.at[k]])
            )
        for k in range(total.added.size):
            row = total.added.at[k] >> 1
            if (
                row == 0
                or abs(self.simplex.multipliers.at[self.pool.place.at[row]]) > 1e-14 * largest
            ):
                multipliers[row] = total.multipliers.at[k]
        return multipliers
