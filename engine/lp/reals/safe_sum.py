"""A sparse sum of rows in doubles, eased at the end by all that rounding can have taken."""

from fzn_engine.arrays import Doubles, Longs, doubles
from fzn_engine.lp.constants import FARTHEST_BOUND, ULP
from fzn_engine.sparse_set import SparseSet

UNDERFLOW = 1e-290


class SafeSum:
    """`sum(weight * column) <= side`. Each number that goes in may be off by a few last bits."""

    def __init__(self, starts: Longs, columns: Longs, weights: Doubles, least: Doubles) -> None:
        """Those are the rows' terms, and the least value of each side of a column."""
        self.row_start = starts
        self.row_column = columns
        self.row_weight = weights
        self.least = least
        self.columns = SparseSet(len(least) // 2)
        self.weight = doubles(len(least) // 2)
        self.size = doubles(len(least) // 2)  # of all that went into a weight
        self.side = 0.0
        self.side_size = 0.0
        self.additions = 0

    def clear(self) -> None:
        while self.columns.size:
            column = self.columns.pop()
            self.weight[column] = self.size[column] = 0.0
        self.side = self.side_size = 0.0
        self.additions = 0

    def add_term(self, weight: float, column: int) -> None:
        self.columns.add(column)
        self.weight[column] += weight
        self.size[column] += abs(weight)
        self.additions += 1

    def add_side(self, value: float) -> None:
        self.side += value
        self.side_size += abs(value)
        self.additions += 1

    def add_row(self, row: int, multiplier: float, side: float) -> None:
        for i in range(self.row_start[row], self.row_start[row + 1]):
            self.add_term(multiplier * self.row_weight[i], self.row_column[i])
        self.add_side(multiplier * side)

    def has_bound(self, side: int) -> bool:
        return abs(self.least[side]) < FARTHEST_BOUND

    def ease(self, least_weight: float) -> bool:
        """Make it hold as it stands, and drop smaller weights. False if a column has no bound."""
        part = (self.additions + 8) * ULP
        easing = part * self.side_size + UNDERFLOW
        for k in range(self.columns.size):
            column = self.columns.at[k]
            error = part * self.size[column] + UNDERFLOW
            if self.has_bound(2 * column) and self.has_bound(2 * column + 1):
                if abs(self.weight[column]) <= max(error, least_weight):
                    error += abs(self.weight[column])
                    self.weight[column] = 0.0
                easing += error * max(abs(self.least[2 * column]), abs(self.least[2 * column + 1]))
                continue
            side = 2 * column + (0 if self.has_bound(2 * column) else 1)
            if not self.has_bound(side):
                return False
            # Towards the endless side only a weight that is too small can be safe.
            self.weight[column] += 2 * error if side & 1 else -2 * error
            easing += 4 * error * abs(self.least[side])
        self.side += 1.01 * easing
        return easing < FARTHEST_BOUND
