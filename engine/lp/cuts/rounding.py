"""Mixed-integer rounding: from a sum of rows to a cut (Marchand and Wolsey).

With each column counted from its nearer bound, and each row's slack as one more column, a multiple
of the sum says `sum(a * y) <= b` for `y >= 0`. Let `r` be the fractional part of `b`. An integer
gets the weight `floor(a) + max(0, a - floor(a) - r) / (1 - r)`, a real `min(0, a) / (1 - r)`, and
the side is `floor(b)`.

A wide column that is nearest to a *variable bound*, `x <= u * y`, is first cancelled with that row.
The cut then speaks of `y`, which is how flow covers and the cuts of lot sizing arise.
"""

from math import sqrt

from fzn_engine.arrays import Doubles, doubles, flags, longs
from fzn_engine.core.constants import NONE
from fzn_engine.double_stack import DoubleStack
from fzn_engine.lp.constants import ENDLESS, FRACTION, ULP
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program
from fzn_engine.stack import Stack

MOST_DIVISORS = 8
MOST_FLIPS = 8
LARGEST_RATIO = 1e6  # of a weight to the divisor
NARROW = 10.0  # an integer with more values is wide, as a real is


class Rounding(Separator):
    """The base of the kinds that differ only in how they choose the rows to add up."""

    def __init__(self, program: Program) -> None:
        Separator.__init__(self, program)
        self.longest = 100 + program.width // 2
        # By row: its nearer half, the slack there, and whether that is an integer.
        self.half = longs(0)
        self.slack = doubles(0)
        self.has_whole_slack = flags(0)
        # By column: how far the nearest bound is, and its row if it is a variable one.
        self.distance = doubles(program.width)
        self.variable_bound = longs(program.width)
        # The rows of the sum.
        self.chosen = Stack()
        self.multipliers = DoubleStack()
        # Its columns, each as a side above its least value, and then its slacks.
        self.sides = Stack()
        self.weights = DoubleStack()
        self.rises = DoubleStack()
        self.is_whole = Stack()
        self.bound = 0.0
        self.is_flipped = flags(program.width)  # it is counted from its farther bound
        self.divisors: Doubles = doubles(MOST_DIVISORS + 1)

    # The point

    def measure(self) -> None:
        rows = self.rows
        self.half = longs(rows.count)
        self.slack = doubles(rows.count, ENDLESS)
        self.has_whole_slack = flags(rows.count)
        for column in range(self.box.count):
            self.distance[column] = min(self.rise(2 * column), self.rise(2 * column + 1))
            self.variable_bound[column] = NONE
        self.store.spend(2 * self.box.count + rows.count + self.program.basis.matrix.size)
        for row in range(1, rows.count):
            is_bound = self.is_variable_bound(row)
            if is_bound or self.pool.place.at[row] >= 0:
                self._measure_row(row)
            if is_bound:
                self._note_variable_bound(row)

    def _measure_row(self, row: int) -> None:
        rows = self.rows
        total = rows.activity(row, self.point)
        above, below = rows.most.at[row] - total, total - rows.least.at[row]
        self.half[row] = 2 * row + (1 if below < above else 0)
        self.slack[row] = max(0.0, min(above, below))
        is_whole = self.box.is_integer(rows.limit(self.half[row])) and rows.is_whole(row, self.box)
        self.has_whole_slack[row] = is_whole

    def is_wide(self, column: int) -> bool:
        return not self.box.is_whole[column] or self.box.width(column) > NARROW

    def is_variable_bound(self, row: int) -> bool:
        if self.rows.length(row) != 2:
            return False
        i = self.rows.start.at[row]
        return self.is_wide(self.rows.column.at[i]) != self.is_wide(self.rows.column.at[i + 1])

    def _note_variable_bound(self, row: int) -> None:
        i = self.rows.start.at[row]
        i += 0 if self.is_wide(self.rows.column.at[i]) else 1
        column = self.rows.column.at[i]
        weight = abs(self.rows.weight.at[i])
        if weight > 1e-9 and self.slack[row] <= weight * (self.distance[column] + 1e-7) < ENDLESS:
            self.distance[column] = self.slack[row] / weight
            self.variable_bound[column] = row

    # The sum

    def choose(self, row: int, multiplier: float) -> None:
        self.multipliers.put(self.chosen.size, multiplier)
        self.chosen.push(row)

    def is_in_sum(self, column: int) -> bool:
        return abs(self.total.weight[column]) > 1e-9 * self.total.size[column]

    def cancel(self, column: int, row: int) -> None:
        self.choose(row, -self.total.weight[column] / self.rows.weight_of(row, column))

    def add_up(self, scale: float) -> None:
        """With their slacks the rows are equations, so any multipliers will do."""
        self.total.clear()
        for k in range(self.chosen.size):
            row = self.chosen.at[k]
            if self.rows.is_equation(row):
                self.total.add_row(row, scale * self.multipliers.at[k])
            else:
                self.total.add_half(self.half[row], scale * self.multipliers.at[k])
        self.store.spend(20)

    def _shift(self, scale: float) -> bool:
        """List the sum's terms so that none is negative."""
        total, box = self.total, self.box
        self.add_up(scale)
        if not total.ease(0.0):
            return False
        self.sides.size = self.weights.size = self.rises.size = self.is_whole.size = 0
        self.bound = total.side
        size: float = abs(total.side)
        self.store.work += 4 * total.columns.size
        for k in range(total.columns.size):
            column = total.columns.at[k]
            if total.weight[column]:
                side = 2 * column + (1 if self.rise(2 * column + 1) < self.rise(2 * column) else 0)
                side ^= self.is_flipped[column]
                weight = -total.weight[column] if side & 1 else total.weight[column]
                self.bound -= weight * box.least[side]
                size += abs(weight * box.least[side]) + abs(self.bound)
                if box.width(column):
                    self.sides.push(side)
                    self._list(weight, self.rise(side), box.is_whole[column])
        self.bound += ULP * (1 + size)
        for k in range(self.chosen.size):
            row = self.chosen.at[k]
            weight = scale * self.multipliers.at[k] * (-1.0 if self.half[row] & 1 else 1.0)
            weight = 0.0 if self.rows.is_equation(row) else weight
            self._list(weight, self.slack[row], self.has_whole_slack[row])
        return abs(self.bound) < 1e11

    def _list(self, weight: float, rise: float, is_whole: int) -> None:
        self.weights.push(weight)
        self.rises.push(rise)
        self.is_whole.push(is_whole)

    # Rounding

    def round(self, spared: float) -> bool:
        """Return whether it has found a cut. The rows stay as they were chosen.

        Weights of the spared sign, if it is not 0, keep their plain bounds: a flow cover can
        leave out what flows one way.
        """
        count = self.chosen.size
        self.add_up(1.0)
        for k in range(self.total.columns.size):
            column = self.total.columns.at[k]
            is_spared = spared * self.total.weight[column] > 0
            if self.variable_bound[column] != NONE and self.is_in_sum(column) and not is_spared:
                self.cancel(column, self.variable_bound[column])
        scale = self._best_scale() if self._shift(1.0) else 0.0
        is_found = scale != 0 and self._shift(scale)
        for k in range(self.total.columns.size):
            self.is_flipped[self.total.columns.at[k]] = False
        is_found = is_found and self._cut()
        self.chosen.size = count
        return is_found

    def _list_divisors(self) -> int:
        """The weights of the integers that are off their bounds."""
        count: int = 0
        for k in range(self.sides.size):
            weight = abs(self.weights.at[k])
            if self.is_whole.at[k] and self.rises.at[k] > FRACTION and weight > 1e-6:
                self.divisors[count] = weight
                first: int = 0
                while abs(self.divisors[first] - weight) > 1e-9 * weight:
                    first += 1
                count += 1 if first == count < MOST_DIVISORS else 0
        return count

    def _best_scale(self) -> float:
        """0 if none gives a cut."""
        best = 0.0
        best_depth = -0.05
        for k in range(2 * self._list_divisors()):
            scale = (-1.0 if k & 1 else 1.0) / self.divisors[k >> 1]
            depth = self._depth(scale)
            if depth > best_depth:
                best, best_depth = scale, depth
        scale = best
        for _ in range(3 if best else 0):
            scale *= 2
            depth = self._depth(scale)
            if depth > best_depth + 0.01 * abs(best_depth):
                best, best_depth = scale, depth
        return best if best and self._flip(best, best_depth) > 1e-4 else 0.0

    def _flip(self, scale: float, best_depth: float) -> float:
        """Count some integers from their other bounds, where that deepens the cut."""
        flips: int = 0
        for k in range(self.sides.size):
            column = self.sides.at[k] >> 1
            if flips < MOST_FLIPS and self.rises.at[k] > FRACTION and not self.is_wide(column):
                flips += 1
                self._turn(k)
                depth = self._depth(scale)
                if depth > best_depth + 0.01 * abs(best_depth):
                    best_depth = depth
                    self.is_flipped[column] = True
                else:
                    self._turn(k)
        return best_depth

    def _turn(self, k: int) -> None:
        width = self.box.width(self.sides.at[k] >> 1)
        self.bound -= self.weights.at[k] * width
        self.weights.at[k] = -self.weights.at[k]
        self.rises.at[k] = width - self.rises.at[k]

    def _depth(self, scale: float) -> float:
        """An estimate, from the sum as it was listed with a scale of 1."""
        excess = -self.box.floor(scale * self.bound)
        rest = scale * self.bound + excess
        if not 0.005 < rest < 0.995:
            return -ENDLESS
        squares = 1e-12
        self.store.work += 10 + self.weights.size
        for k in range(self.weights.size):
            weight = self._rounded(k, scale * self.weights.at[k], rest)
            excess += weight * self.rises.at[k]
            squares += weight * weight
        return excess / sqrt(squares)

    def _rounded(self, k: int, weight: float, rest: float) -> float:
        if not (self.is_whole.at[k] and abs(weight) < LARGEST_RATIO):
            return min(0.0, weight) / (1 - rest)
        whole = self.box.floor(weight)
        if weight - whole <= rest:
            return whole
        # Both terms may be near 1 with opposite signs, so their errors are taken off here.
        return whole + (weight - whole - rest) / (1 - rest) - 1e3 * ULP

    def _cut(self) -> bool:
        total = self.total
        rest = self.bound - self.box.floor(self.bound)
        if not 0.004 < rest < 0.996:
            return False
        total.clear()
        total.add_side(self.box.floor(self.bound))
        for k in range(self.weights.size):
            weight = self._rounded(k, self.weights.at[k], rest)
            if weight and k < self.sides.size:
                self.add_rise(weight, self.sides.at[k])
            elif weight:
                half = self.half[self.chosen.at[k - self.sides.size]]
                total.add_half(half, weight if half & 1 else -weight)
        return self.offer_total()
