"""What all kinds of cut share."""

from math import gcd, sqrt

from fzn_engine.arrays import Exact
from fzn_engine.lp.constants import ENDLESS, FRACTION
from fzn_engine.lp.program import Program

LEAST_DEPTH = 1e-3  # the violation over the norm
LARGEST_WEIGHT: Exact = 2**30
MOST_CUTS = 60  # of one kind in one round


class Separator:
    """Works at the root, just after the program has been solved."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.rows = program.rows
        self.columns = program.columns
        self.store = program.store
        self.point = program.point
        self.seen: set[int] = set()
        self.found = 0  # in this round
        self.work_limit = 0

    def run(self, work: int) -> int:
        """Add cuts to the pool, and return how many."""
        self.found = 0
        self.work_limit = self.store.work + work
        self.separate()
        return self.found

    def separate(self) -> None:
        raise NotImplementedError

    def may_go_on(self) -> bool:
        return self.found < MOST_CUTS and self.store.work < self.work_limit

    def fraction(self, column: int) -> float:
        """The distance to the nearest integer, or 0 if that is noise."""
        part = self.point[column] % 1.0
        distance = min(part, 1 - part)
        return distance if distance > FRACTION else 0.0

    def side_value(self, side: int) -> float:
        """How far the point is above a side's least value."""
        value = self.point[side >> 1]
        return (-value if side & 1 else value) - self.columns.least(side)

    def mark_value(self, mark: int) -> float:
        """See writer.py for marks."""
        return 1 - self.point[mark >> 1] if mark & 1 else self.point[mark >> 1]

    def offer_on_marks(self, marks: list[tuple[int, int]], most: int) -> bool:
        """A cut that is given as pairs of a weight and a mark."""
        terms: dict[int, Exact] = {}
        weight: int
        mark: int
        for weight, mark in marks:
            terms[mark >> 1] = terms.get(mark >> 1, 0) + (-weight if mark & 1 else weight)
            most -= weight * (mark & 1)
        return self.offer(terms, most)

    def offer_on_sides(self, weights: dict[int, Exact], most: Exact) -> bool:
        """A cut on how far some sides are above their least values."""
        terms: dict[int, Exact] = {}
        side: int
        for side, weight in weights.items():
            most += weight * self.columns.least(side)
            terms[side >> 1] = terms.get(side >> 1, 0) + (-weight if side & 1 else weight)
        return self.offer(terms, most)

    def offer(self, weights: dict[int, Exact], most: Exact) -> bool:
        """Add `sum(weight * column) <= most`, if it is new, deep enough and tame."""
        self.store.spend(100 + 30 * len(weights))
        terms = []
        excess = squares = 0.0
        divisor: Exact = 0
        column: int
        for column, weight in weights.items():
            if not self.columns.root_width(column):
                most -= weight * self.columns.least(2 * column)
            elif weight:
                terms.append((column, weight))
                excess += float(weight) * self.point[column]
                squares += float(weight) * float(weight)
                divisor = gcd(divisor, weight)
        if not terms or excess - most // divisor * divisor < LEAST_DEPTH * sqrt(squares):
            return False
        terms = sorted([(term[0], term[1] // divisor) for term in terms])
        most //= divisor
        key = hash((most, *terms))
        largest = max([abs(term[1]) for term in terms])
        is_tame = largest <= LARGEST_WEIGHT and abs(most) < ENDLESS >> 6
        if key in self.seen or not is_tame:
            return False
        self.seen.add(key)
        for column, weight in terms:
            self.rows.add_term(weight, column)
        self.rows.close(-ENDLESS, most)
        self.found += 1
        return True
