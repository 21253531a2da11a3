"""The dual simplex method, with steepest edge and bound flipping."""

from fzn_engine.arrays import Doubles, doubles
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.lp.constants import (
    CUT_OFF,
    INFEASIBLE,
    INFINITE,
    LARGE_MOVE,
    OPTIMAL,
    UNFINISHED,
)
from fzn_engine.lp.simplex.basis import Basis
from fzn_engine.lp.simplex.ratio_test import RatioTest
from fzn_engine.lp.simplex.vector import BlockVector
from fzn_engine.stack import Stack

LEAST_PIVOT = 1e-7
LEAST_EDGE = 1e-4
# Costs are nudged apart, since ties would stall the method. This is for a cost of about 1.
NUDGE = 5e-7


class Simplex:
    """Minimises, from whatever basis the last call left."""

    def __init__(self, width: int, store: Store) -> None:
        self.store = store
        self.basis = Basis(width, store)
        self.matrix = self.basis.matrix
        self.factor = self.basis.factor
        self.ratios = RatioTest()
        self.true_cost = doubles(width)
        self.costly = Stack()  # the columns that have a cost
        self.pivots = 0

        self.multipliers = BlockVector(0)  # a row of the inverse, or the duals
        self.ray_row = 0  # that the last step tried to mend
        self.ray_sign = 0.0
        self.pivot_row = doubles(width)  # that combination of the rows
        self.priced = Stack()
        self.entering = BlockVector(0)  # the entering column, in terms of the basis
        self.products = BlockVector(0)  # of the rows of the inverse with the leaving one

    def set_cost(self, column: int, cost: float, width: float) -> None:
        """Once for each column, before the first solve. A wide one is nudged less."""
        self.true_cost[column] = cost
        if cost:
            self.costly.push(column)
        scatter = 1 + (column * 40_503 & 65_535) / 65_536
        nudge = NUDGE * scatter * (1 + 0.1 * abs(cost)) / max(1.0, 1e-4 * width)
        self.basis.cost[column] = cost - nudge if cost < 0 else cost + nudge

    def tilt(self, column: int, direction: float) -> None:
        """Nudge a cost only a little, and so that the column would rather move in a direction."""
        cost = self.true_cost[column]
        nudge = NUDGE * (1 + (column * 40_503 & 65_535) / 65_536) * (1 + 1e-3 * abs(cost))
        self.basis.cost[column] = cost - nudge * direction
        self.basis.is_stale = True

    def objective(self) -> float:
        total = 0.0
        for k in range(self.costly.size):
            total += self.true_cost[self.costly.at[k]] * self.basis.value[self.costly.at[k]]
        self.store.work += self.costly.size >> 3
        return total

    def solve(self, work: int, cutoff: float) -> int:
        work_limit = self.store.work + work
        self.basis.catch_up()
        if self.multipliers.size != self.matrix.height:
            self.multipliers = BlockVector(self.matrix.height)
            self.entering = BlockVector(self.matrix.height)
            self.products = BlockVector(self.matrix.height)
        outcome = self._iterate(work_limit, cutoff)
        while self.basis.is_noisy and outcome != UNFINISHED:
            self.basis.refactor()
            outcome = self._iterate(work_limit, cutoff)
        return outcome

    def _iterate(self, work_limit: int, cutoff: float) -> int:
        while True:
            row = self._leaving_row()
            if row == NONE:
                return OPTIMAL
            if cutoff < INFINITE and self.pivots & 3 == 0 and self.objective() > cutoff:
                return CUT_OFF
            if self.store.work >= work_limit:
                return UNFINISHED
            if not self._step(row):
                return INFEASIBLE
            if self.factor.is_worn():
                self.basis.refactor()

    # Multipliers for the rows

    def find_duals(self, costs: Doubles) -> None:
        """Those under which a basic column's reduced cost is 0."""
        self.multipliers.clear()
        for row in range(self.matrix.height):
            if self.factor.basis[row] < self.matrix.width:
                self.multipliers.add(row, costs[self.factor.basis[row]])
        self._solve_for_multipliers()

    def find_inverse_row(self, row: int) -> None:
        self.multipliers.clear()
        self.multipliers.add(row, 1.0)
        self._solve_for_multipliers()

    def _solve_for_multipliers(self) -> None:
        self.factor.solve_transposed(self.multipliers)
        self.store.work += self.multipliers.list_nonzeros()

    # One pivot

    def _leaving_row(self) -> int:
        row = self.basis.excess.steepest(self.basis.edge, self.factor.basis)
        self.store.spend(20 + (self.basis.excess.touched >> 3))
        return row

    def _step(self, row: int) -> bool:
        """False if the row cannot be mended. Then `multipliers` times `ray_sign` prove that."""
        basis = self.basis
        self.ray_row = row
        self.ray_sign = 1.0 if basis.excess.at[row] > 0 else -1.0
        self.find_inverse_row(row)
        self._price()
        column = self.ratios.choose(abs(basis.excess.at[row]) - 0.5 * basis.tolerance)
        self.store.work += self.ratios.touched >> 3
        if column == NONE:
            return False
        self._solve_entering(column)
        pivot = self.entering.at[row]
        disagreement = abs(pivot - self._priced_value(column))
        if disagreement > 1e-6 * abs(pivot) and self.factor.updates.count:
            basis.refactor()
            return True
        if abs(pivot) < 0.1 * LEAST_PIVOT:
            return False
        self._update_duals(row, column)
        for i in range(self.ratios.flip_count):
            basis.move(self.ratios.column[i], basis.direction[self.ratios.column[i]] > 0)
        basis.catch_up()
        self._update_edges(row, column)
        self._exchange(row, column)
        return True

    def _priced_value(self, column: int) -> float:
        width = self.matrix.width
        return self.pivot_row[column] if column < width else self.multipliers.at[column - width]

    def _price(self) -> None:
        """Combine the rows, and offer the ratio test each column that can mend the leaving one."""
        matrix, nonzeros = self.matrix, self.multipliers.nonzeros
        for k in range(self.priced.size):
            self.pivot_row[self.priced.at[k]] = 0.0
        self.priced.size = self.ratios.count = 0
        self.priced.reserve(matrix.width + 1)
        touched: int = 0
        for k in range(nonzeros.size):
            row = nonzeros.at[k]
            self._offer(matrix.width + row, self.multipliers.at[row])
            touched += matrix.row_start[row + 1] - matrix.row_start[row]
        self.priced.size = self._combine_densely() if touched > matrix.width else self._combine()
        for k in range(self.priced.size):
            self._offer(self.priced.at[k], self.pivot_row[self.priced.at[k]])
        self.store.work += (touched >> 2) + self.priced.size + nonzeros.size

    def _combine(self) -> int:
        """Each of these lists the columns that it reaches, and returns how many."""
        matrix, nonzeros = self.matrix, self.multipliers.nonzeros
        count: int = 0
        for k in range(nonzeros.size):
            row = nonzeros.at[k]
            multiplier = self.multipliers.at[row]
            for i in range(matrix.row_start[row], matrix.row_start[row + 1]):
                column = matrix.row_column[i]
                self.priced.at[count] = column
                count += 0 if self.pivot_row[column] else 1
                # It must not come back to 0, or it would be listed twice.
                self.pivot_row[column] = (
                    self.pivot_row[column] + multiplier * matrix.row_value[i]
                ) or 1e-50
        return count

    def _combine_densely(self) -> int:
        matrix, nonzeros = self.matrix, self.multipliers.nonzeros
        pivot_row, columns, values = self.pivot_row, matrix.row_column, matrix.row_value
        for k in range(nonzeros.size):
            row = nonzeros.at[k]
            multiplier = self.multipliers.at[row]
            for i in range(matrix.row_start[row], matrix.row_start[row + 1]):
                pivot_row[columns[i]] += multiplier * values[i]
        count: int = 0
        for column in range(matrix.width):
            self.priced.at[count] = column
            count += 1 if pivot_row[column] else 0
        return count

    def _offer(self, column: int, value: float) -> None:
        basis = self.basis
        pivot = self.ray_sign * basis.direction[column] * value
        if pivot > LEAST_PIVOT:
            slack = max(0.0, basis.direction[column] * basis.reduced[column])
            self.ratios.add(column, pivot, slack, basis.high[column] - basis.low[column])

    def _solve_entering(self, column: int) -> None:
        entering = self.entering
        entering.clear()
        self.matrix.add_column_to(entering, column, 1.0)
        self.factor.solve(entering)
        self.store.work += entering.list_nonzeros()

    def _update_duals(self, row: int, column: int) -> None:
        basis = self.basis
        reduced = basis.reduced
        if basis.direction[column] * reduced[column] < 0:
            basis.cancel_reduced_cost(column)
        step = reduced[column] / self._priced_value(column)
        for k in range(self.priced.size):
            reduced[self.priced.at[k]] -= step * self.pivot_row[self.priced.at[k]]
        for k in range(self.multipliers.nonzeros.size):
            other = self.multipliers.nonzeros.at[k]
            reduced[self.matrix.width + other] -= step * self.multipliers.at[other]
        reduced[column] = 0.0
        reduced[self.factor.basis[row]] = -step

    def _update_edges(self, row: int, column: int) -> None:
        """Forrest and Goldfarb's recurrence."""
        edge = self.basis.edge
        products = self.products
        products.clear()
        own = 0.0
        for k in range(self.multipliers.nonzeros.size):
            multiplier = self.multipliers.at[self.multipliers.nonzeros.at[k]]
            products.add(self.multipliers.nonzeros.at[k], multiplier)
            own += multiplier * multiplier
        self.factor.solve(products)
        pivot = self.entering.at[row]
        for k in range(self.entering.nonzeros.size):
            other = self.entering.nonzeros.at[k]
            ratio = self.entering.at[other] / pivot
            basic = self.factor.basis[other]
            edge[basic] = max(
                LEAST_EDGE, edge[basic] + ratio * (ratio * own - 2 * products.at[other])
            )
        edge[column] = max(LEAST_EDGE, own / (pivot * pivot))
        edge[self.factor.basis[row]] = 1.0

    def _exchange(self, row: int, column: int) -> None:
        basis = self.basis
        leaving = self.factor.basis[row]
        bound = basis.high[leaving] if self.ray_sign > 0 else basis.low[leaving]
        step = (basis.value[leaving] - bound) / self.entering.at[row]
        for k in range(self.entering.nonzeros.size):
            other = self.entering.nonzeros.at[k]
            basis.value[self.factor.basis[other]] -= step * self.entering.at[other]
            basis.measure(other)
        basis.value[leaving] = bound
        basis.is_basic[leaving] = False
        basis.move(leaving, self.ray_sign > 0)
        basis.value[column] += step
        basis.is_noisy = basis.is_noisy or abs(step) > LARGE_MOVE
        basis.direction[column] = 0.0
        basis.is_basic[column] = True
        basis.row_of[column] = row
        self.factor.replace(row, column, self.entering)
        basis.measure(row)
        self.pivots += 1
        self.store.work += 60 + self.entering.nonzeros.size
