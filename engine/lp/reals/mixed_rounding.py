"""Mixed-integer rounding of a sum of rows with continuous columns (Marchand and Wolsey).

A continuous column that is nearest to a *variable bound*, `x <= u * y`, is cancelled with that row.
The cut then speaks of `y`, which is how flow covers and the cuts of lot sizing arise.
"""

from math import sqrt

from fzn_engine.arrays import Doubles, doubles, grown
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.lp.constants import FRACTION, INFINITE, ULP
from fzn_engine.lp.reals.safe_sum import SafeSum
from fzn_engine.lp.reals.vertex import Vertex
from fzn_engine.stack import Stack

MOST_DIVISORS = 8
LARGEST_RATIO = 1e6  # of a weight to the divisor, and of a cut's weights to each other
LEAST_DEPTH = 1e-4


class MixedRounding:
    """Push rows and call `round`. Each cut is its depth, its weights by column, and its side."""

    def __init__(self, vertex: Vertex, store: Store) -> None:
        self.vertex = vertex
        self.store = store
        self.total: SafeSum = vertex.total
        self.cuts: list[tuple[float, dict[int, float], float]] = []
        self.longest = 20 + min(100, vertex.width // 2)  # a denser cut slows every pivot
        self.rows = Stack()
        self.multipliers = doubles(64)
        # The sum's columns, each as a side above its least value.
        self.sides = Stack()
        self.weights = doubles(vertex.width)
        self.bound = 0.0
        self.divisors: Doubles = doubles(MOST_DIVISORS + 1)

    def push(self, row: int, multiplier: float) -> None:
        if self.rows.size == len(self.multipliers):
            self.multipliers = grown(self.multipliers, 0)
        self.multipliers[self.rows.size] = multiplier
        self.rows.push(row)

    def add_up(self, scale: float) -> None:
        """With their slacks the rows are equations, so any multipliers will do."""
        self.total.clear()
        for k in range(self.rows.size):
            row = self.rows.at[k]
            self.total.add_row(row, scale * self.multipliers[k], self.vertex.most[row])
        self.store.spend(20 + 2 * self.total.additions)

    def round(self) -> bool:
        """Return whether it has found a cut. The rows stay as they were pushed."""
        count = self.rows.size
        self.add_up(1.0)
        self._cancel_by_variable_bounds()
        scale = self._best_scale() if self._shift(1.0) else 0.0
        is_found = scale != 0 and self._shift(scale) and self._cut(scale)
        self.rows.size = count
        return is_found

    def _cancel_by_variable_bounds(self) -> None:
        vertex = self.vertex
        for k in range(self.total.columns.size):
            column = self.total.columns.at[k]
            row = vertex.variable_bound[column]
            if row != NONE and abs(self.total.weight[column]) > 1e-9 * self.total.size[column]:
                self.push(row, -self.total.weight[column] / vertex.weight_in(row, column))

    def _shift(self, scale: float) -> bool:
        """Count each column from its nearer bound, so that none is negative."""
        total = self.total
        self.add_up(scale)
        if not total.ease(0.0):
            return False
        self.sides.size = 0
        self.bound = total.side
        size = abs(total.side)
        for k in range(total.columns.size):
            column = total.columns.at[k]
            if total.weight[column]:
                side = self.vertex.nearer_side(column)
                weight = -total.weight[column] if side & 1 else total.weight[column]
                self.bound -= weight * total.least[side]
                size += abs(weight * total.least[side])
                self.weights[self.sides.size] = weight
                self.sides.push(side)
        self.bound += (self.sides.size + 4) * ULP * (1 + size)
        return size < 1e13

    def _list_divisors(self) -> int:
        """The weights of the integers that are off their bounds."""
        count: int = 0
        for k in range(self.sides.size):
            side = self.sides.at[k]
            if self.vertex.is_whole(side >> 1) and self.vertex.rise(side) > FRACTION:
                self.divisors[count] = abs(self.weights[k])
                first: int = 0
                while (
                    abs(self.divisors[first] - self.divisors[count]) > 1e-9 * self.divisors[count]
                ):
                    first += 1
                count += 1 if first == count < MOST_DIVISORS and self.divisors[count] > 1e-6 else 0
        return count

    def _best_scale(self) -> float:
        """0 if none gives a cut."""
        best = 0.0
        best_depth: float = LEAST_DEPTH
        for k in range(2 * self._list_divisors()):
            scale = (-1.0 if k & 1 else 1.0) / self.divisors[k >> 1]
            depth = self._depth(scale)
            if depth > best_depth:
                best, best_depth = scale, depth
        scale = best
        for _ in range(3 if best else 0):
            scale *= 2
            depth = self._depth(scale)
            if depth > 1.01 * best_depth:
                best, best_depth = scale, depth
        return best

    def _depth(self, scale: float) -> float:
        """An estimate, from the sum as it was shifted with a scale of 1."""
        rest = (scale * self.bound) % 1.0
        if not 0.005 < rest < 0.995 or abs(scale * self.bound) > 1e12:
            return 0.0
        excess = rest - scale * self.bound
        squares = 1e-12
        self.store.work += 2 * (self.sides.size + self.rows.size)
        for k in range(self.sides.size):
            weight = self._rounded(self.sides.at[k], scale * self.weights[k], rest)
            excess += weight * self.vertex.rise(self.sides.at[k])
            squares += weight * weight
        for k in range(self.rows.size):
            weight = self._slack_weight(k, scale, rest)
            excess += weight * self.vertex.slack[self.rows.at[k]]
            squares += weight * weight
        return excess / sqrt(squares)

    def _rounded(self, side: int, weight: float, rest: float) -> float:
        if not self.vertex.is_whole(side >> 1):
            return min(0.0, weight) / (1 - rest)
        if not abs(weight) < LARGEST_RATIO:
            return -INFINITE
        whole = _floor(weight)
        part = weight - whole
        if part <= rest:
            return whole
        # Both terms may be near 1 with opposite signs, so their errors are taken off here.
        return whole + (part - rest) / (1 - rest) - 1e3 * ULP

    def _slack_weight(self, k: int, scale: float, rest: float) -> float:
        if self.vertex.is_equation[self.rows.at[k]]:
            return 0.0
        return min(0.0, scale * self.multipliers[k]) / (1 - rest)

    def _cut(self, scale: float) -> bool:
        total = self.total
        rest = self.bound - _floor(self.bound)
        if not 0.004 < rest < 0.996:
            return False
        total.clear()
        total.add_side(_floor(self.bound))
        for k in range(self.sides.size):
            side = self.sides.at[k]
            weight = self._rounded(side, self.weights[k], rest)
            if weight:
                total.add_term(-weight if side & 1 else weight, side >> 1)
                total.add_side(weight * total.least[side])
        for k in range(self.rows.size):
            weight = self._slack_weight(k, scale, rest)
            if weight:
                total.add_row(self.rows.at[k], -weight, self.vertex.most[self.rows.at[k]])
        return self._offer()

    def _offer(self) -> bool:
        total = self.total
        largest = 0.0
        for k in range(total.columns.size):
            largest = max(largest, abs(total.weight[total.columns.at[k]]))
        if not largest < 1e3 * LARGEST_RATIO or not total.ease(largest / LARGEST_RATIO / 100):
            return False
        weights: dict[int, float] = {}
        excess = -total.side
        squares = 1e-18
        for k in range(total.columns.size):
            column = total.columns.at[k]
            if total.weight[column]:
                weights[column] = total.weight[column]
                excess += total.weight[column] * self.vertex.point[column]
                squares += total.weight[column] * total.weight[column]
        self.store.spend(100 + 20 * total.additions)
        is_wanted = 0 < len(weights) <= self.longest and excess > LEAST_DEPTH * sqrt(squares)
        if is_wanted:
            self.cuts.append((excess / sqrt(squares), weights, total.side))
        return is_wanted


def _floor(value: float) -> float:
    """For one that a long can hold."""
    whole: int = int(value)
    return whole - 1 if whole > value else whole
