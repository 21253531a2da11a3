"""What all kinds of cut share."""

from math import gcd, sqrt

from fzn_engine.arrays import Exact
from fzn_engine.lp.constants import ENDLESS, FRACTION
from fzn_engine.lp.program import Program

LEAST_DEPTH = 1e-4  # the violation over the norm
LEAST_WEIGHT = 1e-7  # as a part of the largest
LEAST_CUTS = 60  # of one kind in one round, and more in a large program
LARGEST_WHOLE_WEIGHT = 1e6
MOST_PARTS = 24  # the largest denominator that is looked for


class Separator:
    """Works at the root, just after the program has been solved."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.rows = program.rows
        self.pool = program.pool
        self.box = program.box
        self.store = program.store
        self.point = program.point
        self.total = program.combination
        self.longest = program.width  # a denser cut would slow each pivot too much
        self.seen: set[float] = set()
        self.found = 0  # in this round
        self.work_limit = 0

    def run(self, work: int) -> int:
        """Add cuts to the pool, and return how many."""
        self.found = 0
        self.work_limit = self.store.work + work
        self.pool.catch_up()
        self.separate()
        return self.found

    def separate(self) -> None:
        raise NotImplementedError

    def may_go_on(self) -> bool:
        most = LEAST_CUTS + (self.pool.loaded.size >> 2)
        return self.found < most and self.store.work < self.work_limit

    def fraction(self, column: int) -> float:
        """An integer's distance to the nearest whole value, or 0 if that is noise."""
        part = self.point[column] - self.box.floor(self.point[column])
        distance = min(part, 1 - part)
        return distance if distance > FRACTION and self.box.is_whole[column] else 0.0

    def rise(self, side: int) -> float:
        """How far the point is above a side's least value."""
        value = self.point[side >> 1]
        return (-value if side & 1 else value) - self.box.least[side]

    def mark_value(self, mark: int) -> float:
        """See writer.py for marks."""
        return 1 - self.point[mark >> 1] if mark & 1 else self.point[mark >> 1]

    def add_rise(self, weight: float, side: int) -> None:
        self.total.add_term(-weight if side & 1 else weight, side >> 1)
        self.total.add_side(weight * self.box.least[side])

    def offer_on_marks(self, marks: list[tuple[int, int]], most: int) -> bool:
        """A cut that is given as pairs of a weight and a mark."""
        terms: dict[int, Exact] = {}
        weight: int
        mark: int
        for weight, mark in marks:
            terms[mark >> 1] = terms.get(mark >> 1, 0) + (-weight if mark & 1 else weight)
            most -= weight * (mark & 1)
        return self.offer(terms, most)

    def offer_on_sides(self, weights: dict[int, int], most: int) -> bool:
        """A cut on how far some sides are above their least values."""
        self.total.clear()
        self.total.add_side(most)
        for side, weight in weights.items():
            self.add_rise(weight, side)
        return self.offer_total()

    def offer(self, weights: dict[int, Exact], most: Exact) -> bool:
        """`sum(weight * column) <= most`."""
        self.total.clear()
        self.total.add_side(most)
        for column, weight in weights.items():
            self.total.add_term(weight, column)
        return self.offer_total()

    def offer_total(self) -> bool:
        """Add the combination to the pool, if it is new, deep enough and tame."""
        total, rows = self.total, self.rows
        self.store.spend(100 + 10 * total.columns.size)
        least_weight = LEAST_WEIGHT * self._drop_fixed_columns()
        is_whole = self._make_whole(least_weight)
        if not (is_whole or total.ease(least_weight)):
            return False
        excess = -total.side
        squares = key = 0.0
        length: int = 0
        for k in range(total.columns.size):
            column = total.columns.at[k]
            excess += total.weight[column] * self.point[column]
            squares += total.weight[column] * total.weight[column]
            key += total.weight[column] * (1 + (column * 40_503 & 65_535))
            length += 1 if abs(total.weight[column]) > total.error(column) * 4 else 0
        norm: float = sqrt(squares)
        if not (0 < length <= self.longest and excess > LEAST_DEPTH * norm > 0):
            return False
        fingerprint = round((key + total.side) / norm, 4)
        if fingerprint in self.seen:
            return False
        self.seen.add(fingerprint)
        for k in range(total.columns.size):
            if total.weight[total.columns.at[k]]:
                rows.add_term(total.weight[total.columns.at[k]], total.columns.at[k])
        rows.close(-ENDLESS, total.side)
        self.found += 1
        return True

    def _drop_fixed_columns(self) -> float:
        """Return the largest weight that is left."""
        largest: float = 0.0
        for k in range(self.total.columns.size):
            column = self.total.columns.at[k]
            if not self.box.width(column):
                self.total.replace(column, 0.0)
            largest = max(largest, abs(self.total.weight[column]))
        return largest

    def _make_whole(self, least_weight: float) -> bool:
        """If a multiple has whole weights, its side can be rounded down, and later its slack."""
        total = self.total
        factor = self._whole_factor(least_weight)
        if not factor:
            return False
        total.multiply(factor)
        divisor: Exact = 0
        for k in range(total.columns.size):
            column = total.columns.at[k]
            total.replace(column, self.box.floor(total.weight[column] + 0.5))
            total.add_side(total.error(column) * self.box.reach(column))
            divisor = divisor if divisor == 1 else gcd(divisor, int(total.weight[column]))
        unit: float = max(1, divisor)
        for k in range(total.columns.size):
            total.weight[total.columns.at[k]] /= unit
        total.side = self.box.floor((total.side + total.part * total.side_size) / unit + 1e-6)
        return True

    def _whole_factor(self, least_weight: float) -> float:
        """0 if there is no small one."""
        total = self.total
        smallest: float = ENDLESS
        for k in range(total.columns.size):
            column = total.columns.at[k]
            weight = abs(total.weight[column])
            if self.box.reach(column) > 1e9 or (
                weight > least_weight and not self.box.is_whole[column]
            ):
                return 0.0
            smallest = min(smallest, weight) if weight > least_weight else smallest
        factor = 1.0 if smallest > 0.5 and self._is_near_whole(smallest) else 1 / smallest
        for k in range(total.columns.size):
            weight = factor * abs(total.weight[total.columns.at[k]])
            parts: int = 1
            while parts <= MOST_PARTS and not self._is_near_whole(parts * weight):
                parts += 1
            if parts > MOST_PARTS or parts * weight > LARGEST_WHOLE_WEIGHT:
                return 0.0
            factor *= parts
        return factor if factor * least_weight < 0.01 else 0.0

    def _is_near_whole(self, weight: float) -> bool:
        return abs(weight - self.box.floor(weight + 0.5)) < 1e-8
