"""The sparse LU factors of a basis, and the updates since they were made."""

from fzn_engine.arrays import Bytes, Longs, doubles, flags, ints, longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.lp.constants import BLOCK, BLOCK_BITS, TINY
from fzn_engine.lp.simplex.etas import Etas
from fzn_engine.lp.simplex.matrix import Matrix
from fzn_engine.lp.simplex.vector import BlockVector
from fzn_engine.stack import Stack

THRESHOLD = 0.1  # a pivot is at least this part of the largest that its column offers
LEAST_PIVOT = 1e-9


class Factor:
    """Most of a basis is triangular already, and is peeled off as singletons without any fill.

    The kernel that is left is eliminated a column at a time, the short ones first, each on the
    shortest row that is stable.
    """

    def __init__(self, matrix: Matrix, store: Store) -> None:
        self.matrix = matrix
        self.store = store
        self.lower = Etas()
        self.upper = Etas()
        self.lower_by_rows = Etas()
        self.upper_by_rows = Etas()
        self.updates = Etas()
        self.basis = longs(0)  # by row: the column that pivots on it
        self.cost = 0  # the work that the factors took
        self.update_cost = 0  # and that their updates have taken since

        self.order = ints(0)  # of the rows' pivots
        self.pivot_count = 0
        self.first_kernel_eta = 0
        self.row_count = ints(0)  # of its entries in the columns that wait
        self.column_count = ints(0)  # of its entries in the rows that wait, or 0 if it does not
        self.dense = doubles(0)
        self.is_listed = flags(0)
        self.block_of = ints(0)  # by row: that of its lower eta, if it has one
        self.is_due = flags(0)  # by block: the column in hand reaches it
        self.listed = Stack()
        self.singletons = Stack()

    # Solving

    def solve(self, x: BlockVector) -> None:
        """Replace `x` by the combination of basic columns that makes it."""
        self.lower.apply_triangular(x, False)
        self.upper.apply_triangular(x, True)
        self.updates.apply(x)
        self._count_work()

    def solve_transposed(self, x: BlockVector) -> None:
        """Replace `x` by the combination of rows that makes it on the basic columns."""
        self.updates.apply_transposed(x)
        self.upper_by_rows.apply_triangular(x, False)
        self.lower_by_rows.apply_triangular(x, True)
        self._count_work()

    def _count_work(self) -> None:
        touched = self.lower.touched + self.upper.touched + self.updates.touched
        touched += self.lower_by_rows.touched + self.upper_by_rows.touched
        self.update_cost += self.updates.touched >> 3
        self.lower.touched = self.upper.touched = self.updates.touched = 0
        self.lower_by_rows.touched = self.upper_by_rows.touched = 0
        self.store.spend(10 + (touched >> 3))

    def replace(self, row: int, column: int, solved: BlockVector) -> None:
        """Bring a column into the basis, given what `solve` made of it."""
        nonzeros = solved.nonzeros
        for k in range(nonzeros.size):
            if nonzeros.at[k] != row:
                self.updates.add_entry(nonzeros.at[k], solved.at[nonzeros.at[k]])
        self.updates.close(row, solved.at[row])
        self.basis[row] = column

    def is_worn(self) -> bool:
        return (
            self.updates.count >= max(200, min(1000, self.matrix.height >> 4))
            or self.update_cost > 2 * self.cost
        )

    # Factorising

    def build(self, is_basic: Bytes) -> None:
        """If the marked columns are no basis, some give way to slacks, and the marks follow."""
        started = self.store.work
        self._start(is_basic)
        self._peel_columns()
        self._peel_rows()
        self.first_kernel_eta = self.lower.count
        kernel: Longs = self._kernel()
        for k in range(len(kernel)):
            self._eliminate(kernel[k] & 0x7FFFFFFF, NONE)
        for row in range(self.matrix.height):
            if self.basis[row] == NONE:
                self._note_pivot(row, self.matrix.width + row)
        for column in range(self.matrix.width + self.matrix.height):
            is_basic[column] = False
        for row in range(self.matrix.height):
            is_basic[self.basis[row]] = True
        self.lower_by_rows.become_transpose(self.lower, self.order, self.matrix.height)
        self.upper_by_rows.become_transpose(self.upper, self.order, self.matrix.height)
        etas: Etas
        for etas in self.lower, self.upper, self.lower_by_rows, self.upper_by_rows, self.updates:
            etas.index_rows(self.matrix.height)
        self._count_work()
        self.cost = self.store.work - started
        self.update_cost = 0

    def _start(self, is_basic: Bytes) -> None:
        matrix = self.matrix
        self.lower.clear()
        self.upper.clear()
        self.updates.clear()
        self.basis = longs(matrix.height, NONE)
        self.order = ints(matrix.height)
        self.row_count = ints(matrix.height)
        self.column_count = ints(matrix.width)
        self.dense = doubles(matrix.height)
        self.is_listed = flags(matrix.height)
        self.block_of = ints(matrix.height, (matrix.height >> BLOCK_BITS) + 1)
        self.is_due = flags((matrix.height >> BLOCK_BITS) + 2)
        self.pivot_count = self.first_kernel_eta = 0
        self.store.spend(4000 + (matrix.size + matrix.width >> 1))
        for row in range(matrix.height):
            if is_basic[matrix.width + row]:
                self._note_pivot(row, matrix.width + row)
                continue
            for i in range(matrix.row_start[row], matrix.row_start[row + 1]):
                if is_basic[matrix.row_column[i]]:
                    self.row_count[row] += 1
                    self.column_count[matrix.row_column[i]] += 1

    def _note_pivot(self, row: int, column: int) -> None:
        self.basis[row] = column
        self.order[self.pivot_count] = row
        self.pivot_count += 1

    def _peel_columns(self) -> None:
        matrix = self.matrix
        for column in range(matrix.width):
            if self.column_count[column] == 1:
                self.singletons.push(column)
        while self.singletons.size:
            column = self.singletons.pop()
            if self.column_count[column] != 1 or not self._eliminate(column, NONE):
                continue
            row = self.order[self.pivot_count - 1]
            for i in range(matrix.row_start[row], matrix.row_start[row + 1]):
                other = matrix.row_column[i]
                if self.column_count[other]:
                    self.column_count[other] -= 1
                    if self.column_count[other] == 1:
                        self.singletons.push(other)

    def _peel_rows(self) -> None:
        matrix = self.matrix
        for row in range(matrix.height):
            if self.row_count[row] == 1:
                self.singletons.push(row)
        while self.singletons.size:
            row = self.singletons.pop()
            if self.basis[row] != NONE or self.row_count[row] != 1:
                continue
            i = matrix.row_start[row]
            while not self.column_count[matrix.row_column[i]]:
                i += 1
            self.first_kernel_eta = self.lower.count  # no earlier eta reaches this column
            column = matrix.row_column[i]
            self._eliminate(column, row)
            for i in range(matrix.column_start[column], matrix.column_start[column + 1]):
                if self.row_count[matrix.column_row[i]] == 1:
                    self.singletons.push(matrix.column_row[i])

    def _kernel(self) -> Longs:
        """Its columns, each below its length in one word."""
        keys = []
        for column in range(self.matrix.width):
            if self.column_count[column]:
                count: int = self.column_count[column]
                keys.append(count << 32 | column)
        keys.sort()
        return longs_of(keys)

    def _eliminate(self, column: int, row: int) -> bool:
        """Pivot on a row, or on the best if it is NONE. False if the column depends on others."""
        self._reduce(column)
        if row == NONE:
            row = self._best_row()
        pivot = self.dense[row] if row != NONE else 0.0
        is_sound = abs(pivot) >= LEAST_PIVOT
        for k in range(self.listed.size):
            other = self.listed.at[k]
            value = self.dense[other]
            self.dense[other] = 0.0
            self.is_listed[other] = False
            if not is_sound or other == row or abs(value) <= TINY:
                continue
            if self.basis[other] == NONE:
                self.lower.add_entry(other, value / pivot)
            else:
                self.upper.add_entry(other, value)
        if is_sound:
            self.block_of[row] = self.lower.count >> BLOCK_BITS
            self.lower.close(row, 1.0)
            self.upper.close(row, pivot)
            self._note_pivot(row, column)
        return is_sound

    def _reduce(self, column: int) -> None:
        """Scatter a column, with the eliminations so far applied to it."""
        matrix = self.matrix
        lower = self.lower
        self.listed.size = 0
        self.column_count[column] = 0
        for i in range(matrix.column_start[column], matrix.column_start[column + 1]):
            row = matrix.column_row[i]
            self._add(row, matrix.column_value[i])
            self.row_count[row] -= 1
        touched: int = 0
        for block in range(self.first_kernel_eta >> BLOCK_BITS, (lower.count >> BLOCK_BITS) + 1):
            touched += 1
            if self.is_due[block]:
                touched += self._apply_etas(block * BLOCK, min(lower.count, (block + 1) * BLOCK))
                self.is_due[block] = False
        self.store.spend(4 + self.listed.size + (touched >> 3))

    def _apply_etas(self, first: int, end: int) -> int:
        lower = self.lower
        touched: int = BLOCK
        for k in range(max(first, self.first_kernel_eta), end):
            amount = self.dense[lower.pivot[k]]
            if abs(amount) > TINY:
                touched += 2 * (lower.start[k + 1] - lower.start[k])
                for i in range(lower.start[k], lower.start[k + 1]):
                    self._add(lower.index[i], -amount * lower.value[i])
        return touched

    def _add(self, row: int, value: float) -> None:
        self.dense[row] += value
        if not self.is_listed[row]:
            self.is_listed[row] = True
            self.listed.push(row)
            self.is_due[self.block_of[row]] = True

    def _best_row(self) -> int:
        largest: float = 0.0
        for k in range(self.listed.size):
            if self.basis[self.listed.at[k]] == NONE:
                largest = max(largest, abs(self.dense[self.listed.at[k]]))
        best: int = NONE
        for k in range(self.listed.size):
            row = self.listed.at[k]
            is_stable = self.basis[row] == NONE and abs(self.dense[row]) >= THRESHOLD * largest
            if is_stable and (best == NONE or self.row_count[row] < self.row_count[best]):
                best = row
        return best
