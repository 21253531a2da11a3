"""What flipping each bit would do to the weighted violations, kept up to date."""

from fzn_engine.arrays import Longs, doubles, flags, longs
from fzn_engine.local.binary_rows import BinaryRows
from fzn_engine.model.plan import Variable
from fzn_engine.sparse_set import SparseSet


class FlipScores:
    def __init__(self, rows: BinaryRows) -> None:
        self.rows = rows
        self.bit = flags(rows.model.variable_count)
        self.gain = doubles(rows.model.variable_count)  # by how much the violations would fall
        self.excess = longs(rows.count)  # of the sum over its side
        self.weight = doubles(rows.count)
        self.broken = SparseSet(rows.count)
        self.cost = 0
        self.work = 0

    def reset(self, values: Longs) -> None:
        rows = self.rows
        self.cost = rows.base_cost
        for k in range(rows.variables.size):
            x = rows.variables.at[k]
            self.bit[x] = values[x] > rows.domains.low[x]
            self.gain[x] = 0.0
            self.cost += self.bit[x] * rows.cost[x]
        for row in range(rows.count):
            self.excess[row] = -rows.most.at[row]
            for i in range(rows.start.at[row], rows.start.at[row + 1]):
                self.excess[row] += self.bit[rows.variable.at[i]] * rows.weight.at[i]
            self.weight[row] = 0.0
            self.raise_weight(row)
            self.broken.mark(row, self.excess[row] > 0)

    def change(self, x: Variable, weight: int) -> int:
        """Of a term, if its bit were flipped."""
        return -weight if self.bit[x] else weight

    def raise_weight(self, row: int) -> None:
        rows = self.rows
        self.weight[row] += rows.unit[row]
        self.work += 1 + ((rows.start.at[row + 1] - rows.start.at[row]) >> 1)
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            x = rows.variable.at[i]
            relief = _relief(self.excess[row], self.change(x, rows.weight.at[i]))
            self.gain[x] += rows.unit[row] * relief

    def flip(self, x: Variable) -> None:
        rows = self.rows
        gain = self.gain[x]
        self.work += 2 + (rows.uses.length(x) >> 2)
        for use in range(rows.uses.start[x], rows.uses.start[x + 1]):
            row = rows.uses.item[use]
            old = self.excess[row]
            self.excess[row] += self.change(x, rows.uses.weight[use])
            if max(old, self.excess[row]) > -rows.largest.at[row]:  # else no flip can break it
                self._rescore(row, old)
                self.broken.mark(row, self.excess[row] > 0)
        self.cost += self.change(x, rows.cost[x])
        self.bit[x] ^= 1
        self.gain[x] = -gain

    def _rescore(self, row: int, old: int) -> None:
        rows = self.rows
        self.work += 1 + ((rows.start.at[row + 1] - rows.start.at[row]) >> 2)
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            x = rows.variable.at[i]
            change = self.change(x, rows.weight.at[i])
            more = _relief(self.excess[row], change) - _relief(old, change)
            self.gain[x] += self.weight[row] * more


def _relief(excess: int, change: int) -> int:
    return max(0, excess) - max(0, excess + change)
