"""The state of the simplex: a basis, and the primal and dual values that it gives."""

from fzn_engine.arrays import Bytes, doubles, flags, grown, longs
from fzn_engine.core.store import Store
from fzn_engine.lp.constants import DUAL_TOLERANCE, INFINITE, LARGE_MOVE, PRIMAL_TOLERANCE, TINY
from fzn_engine.lp.simplex.excesses import Excesses
from fzn_engine.lp.simplex.factor import Factor
from fzn_engine.lp.simplex.matrix import Matrix
from fzn_engine.lp.simplex.vector import BlockVector


class Basis:
    """Every column but a slack has two finite bounds. So any basis is dual feasible, once each
    column outside it stands at the bound that its reduced cost prefers. There is no first phase.
    """

    def __init__(self, width: int, store: Store) -> None:
        self.store = store
        self.matrix = Matrix(width)
        self.factor = Factor(self.matrix, store)
        self.tolerance: float = PRIMAL_TOLERANCE
        self.is_stale = True  # the rows have changed since the factors were made
        self.has_moved = False  # `moves` holds something
        self.is_noisy = False  # there has been a large move since the values were worked out
        # By column, the slacks too.
        self.low = doubles(width + 1)
        self.high = doubles(width + 1)
        self.value = doubles(width + 1)
        self.cost = doubles(width + 1)
        self.shift = doubles(width + 1)  # added to the cost, where noise broke dual feasibility
        self.reduced = doubles(width + 1)
        self.direction = doubles(width + 1)  # in which it can move: 1, -1, or 0 if basic or fixed
        self.edge = doubles(width + 1)  # if basic, the squared norm of its row of the inverse
        self.is_basic = flags(width + 1)
        self.row_of = longs(width + 1)
        self.excess = Excesses(0)
        self.moves = BlockVector(0)  # of columns outside the basis, which the basic ones follow

    # Changing the problem

    def close_row(self, least: float, most: float) -> None:
        """End the matrix's new row. Its slack is basic, so the duals stay feasible."""
        slack = self.matrix.width + self.matrix.height
        self.matrix.close_row()
        if slack == len(self.low):
            self._grow()
        self.low[slack] = -most
        self.high[slack] = -least
        self.cost[slack] = self.shift[slack] = 0.0
        self.edge[slack] = 1.0
        self.is_basic[slack] = self.is_stale = True

    def _grow(self) -> None:
        self.low = grown(self.low, 0)
        self.high = grown(self.high, 0)
        self.value = grown(self.value, 0)
        self.cost = grown(self.cost, 0)
        self.shift = grown(self.shift, 0)
        self.reduced = grown(self.reduced, 0)
        self.direction = grown(self.direction, 0)
        self.edge = grown(self.edge, 0)
        self.is_basic = grown(self.is_basic, 0)
        self.row_of = grown(self.row_of, 0)

    def keep_rows(self, is_kept: Bytes) -> None:
        """The slacks of the others must be basic."""
        kept = self.matrix.width
        for row in range(self.matrix.height):
            slack = self.matrix.width + row
            if is_kept[row]:
                self.low[kept] = self.low[slack]
                self.high[kept] = self.high[slack]
                self.value[kept] = self.value[slack]
                self.shift[kept] = self.shift[slack]
                self.edge[kept] = self.edge[slack]
                self.is_basic[kept] = self.is_basic[slack]
                kept += 1
        self.matrix.keep_rows(is_kept)
        self.is_stale = True

    def set_bounds(self, column: int, low: float, high: float) -> None:
        self.low[column] = low
        self.high[column] = high
        if self.is_stale:
            return
        if self.is_basic[column]:
            self.measure(self.row_of[column])
        else:
            self._put_at_bound(column)

    def _put_at_bound(self, column: int) -> None:
        """Put a column outside the basis at the bound that it prefers, or else at the nearer."""
        reduced = self.reduced[column]
        value = self.value[column]
        at_high = reduced < 0
        if abs(reduced) <= DUAL_TOLERANCE:
            at_high = self.high[column] - value < value - self.low[column]
        if abs(self.high[column] if at_high else self.low[column]) >= INFINITE:
            at_high = not at_high
            self.cancel_reduced_cost(column)
        self.move(column, at_high)

    def cancel_reduced_cost(self, column: int) -> None:
        self.shift[column] -= self.reduced[column]
        self.reduced[column] = 0.0

    def move(self, column: int, to_high: bool) -> None:
        """The basic columns follow at the next `catch_up`."""
        value = self.high[column] if to_high else self.low[column]
        self.direction[column] = -1.0 if to_high else 1.0
        if self.low[column] == self.high[column]:
            self.direction[column] = 0.0
        if value != self.value[column]:
            self.matrix.add_column_to(self.moves, column, value - self.value[column])
            self.store.work += 2 + (self.matrix.length(column) >> 2)
            self.is_noisy = self.is_noisy or abs(value - self.value[column]) > LARGE_MOVE
            self.value[column] = value
            self.has_moved = True

    # Keeping the values true

    def catch_up(self) -> None:
        if self.is_stale:
            self.matrix.index_columns()
            self.store.spend(1000 + self.matrix.size)
            self.refactor()
        if not self.has_moved:
            return
        self.has_moved = False
        moves = self.moves
        self.factor.solve(moves)
        self.store.work += 2 * moves.list_nonzeros()
        for k in range(moves.nonzeros.size):
            row = moves.nonzeros.at[k]
            self.value[self.factor.basis[row]] -= moves.at[row]
            self.measure(row)
        moves.clear()

    def measure(self, row: int) -> None:
        column = self.factor.basis[row]
        value = self.value[column]
        tolerance = self.tolerance + 1e-12 * abs(value)
        if value > self.high[column] + tolerance:
            self.excess.note(row, value - self.high[column])
        elif value < self.low[column] - tolerance:
            self.excess.note(row, value - self.low[column])
        else:
            self.excess.note(row, 0.0)

    def refactor(self) -> None:
        """Make new factors, and work all values out afresh, which sheds their rounding errors."""
        matrix = self.matrix
        self.is_stale = False
        self.factor.build(self.is_basic)
        self.excess = Excesses(matrix.height)
        self.moves = BlockVector(matrix.height)
        self._price()
        for column in range(matrix.width + matrix.height):
            if self.is_basic[column]:
                self.value[column] = self.direction[column] = self.reduced[column] = 0.0
            else:
                if self.value[column]:
                    matrix.add_column_to(self.moves, column, self.value[column])
                self._put_at_bound(column)
        for row in range(matrix.height):
            self.row_of[self.factor.basis[row]] = row
            self.measure(row)
        self.has_moved = True
        self.is_noisy = False
        self.store.spend(matrix.width + matrix.height + (matrix.size >> 2))
        self.catch_up()

    def _price(self) -> None:
        matrix = self.matrix
        duals = BlockVector(matrix.height)
        for column in range(matrix.width + matrix.height):
            self.reduced[column] = self.cost[column] + self.shift[column]
        for row in range(matrix.height):
            duals.add(row, self.reduced[self.factor.basis[row]])
        self.factor.solve_transposed(duals)
        for row in range(matrix.height):
            if abs(duals.at[row]) > TINY:
                self.reduced[matrix.width + row] -= duals.at[row]
                for i in range(matrix.row_start[row], matrix.row_start[row + 1]):
                    self.reduced[matrix.row_column[i]] -= duals.at[row] * matrix.row_value[i]
