"""Write rational sums of integers into the model, where their numbers fit."""

from math import ceil, floor, inf

from fzn_engine.model.constants import (
    ALWAYS,
    INTEGER,
    LIMIT,
    MANY,
    NEVER,
    NONE,
    UNLIMITED,
    VARIABLE,
)
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import RealRow, Scaled
from fzn_engine.rational import Bound, Fraction, Terms, common_unit

WIDEST = 2**53  # a wider sum is better off as a continuous variable
HANDY = 2**40  # the integers' linear program does badly with larger numbers
COARSE = 2**24  # the largest weight in the rounded copy of a row
HEAVIEST_OPEN = 2**20  # the weight of an integer without bounds


class Integers:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.widest = WIDEST
        self.has_refused = False  # something for being wider than that
        self.open_sides = set(model.open_sides)

    def bounds(self, x: Variable) -> tuple[float, float]:
        """Whole numbers, or infinite."""
        low, high = self.model.low.at[x], self.model.high.at[x]
        return (
            -inf if low == -LIMIT and 2 * x in self.open_sides else low,
            inf if high == LIMIT and 2 * x + 1 in self.open_sides else high,
        )

    def span(self, weights: dict[Variable, int]) -> tuple[float, float]:
        """The bounds of a sum."""
        ends = [sorted(w * end for end in self.bounds(x)) for x, w in weights.items()]
        return sum(low for low, _ in ends), sum(high for _, high in ends)

    def new_variable(self, low: float, high: float) -> Variable:
        """NONE if it would be too wide."""
        if any(self.widest < abs(end) < inf for end in (low, high)):
            self.has_refused = True
            return NONE
        x = self.model.add_variable(INTEGER, int(max(low, -LIMIT)), int(min(high, LIMIT)))
        sides = [2 * x + k for k, end in enumerate((low, high)) if abs(end) == inf]
        self.open_sides.update(sides)
        self.model.open_sides += sides
        return x

    def sum_in(self, unit: Fraction, terms: Terms, offset: Fraction, origin: int) -> Variable:
        """A variable that counts the units in a sum, or NONE. The unit must divide all numbers."""
        weights, constant = {x: int(w / unit) for x, w in terms.items()}, int(offset / unit)
        if max(map(abs, [constant, *weights.values()])) > self.widest:
            self.has_refused = True
            return NONE
        if not weights:
            return self.model.constant(constant)
        if list(weights.values()) == [1] and not constant:
            return next(iter(weights))
        low, high = (constant + end for end in self.span(weights))
        if high - low == inf and max(map(abs, weights.values())) > HEAVIEST_OPEN:
            return NONE
        total = self.new_variable(low, high)
        if total != NONE:
            row = self.model.add_row(weights | {total: -1}, -constant, -constant)
            self._note(row, origin, total)
        return total

    def add_global(self, name: str, arguments: list[tuple[int, list[int]]], origin: int) -> int:
        """Each argument is a form and its words."""
        for form, words in arguments:
            if form & MANY:
                self.model.add_array(form - MANY, words)
            else:
                self.model.add_argument(form, words[0])
        constraint = self.model.close(KINDS[name], ALWAYS, NEVER)
        self._note(constraint, origin, NONE)
        return constraint

    def product(self, x: Variable, y: Variable, origin: int) -> Variable:
        corners = [a * b if a and b else 0 for a in self.bounds(x) for b in self.bounds(y)]
        result = self.new_variable(0 if x == y else min(corners), max(corners))
        if result != NONE:
            arguments = [(VARIABLE, [x]), (VARIABLE, [y]), (VARIABLE, [result])]
            self.model.definer.at[result] = self.add_global("product", arguments, origin)
        return result

    def add_row(self, row: RealRow) -> bool:
        """Of integers alone. False if its numbers are too large for the model."""
        model, unit = self.model, common_unit(list(row.terms.values()))
        weights, side = {x: int(w / unit) for x, w in row.terms.items()}, row.side / unit
        most = ceil(side) - 1 if row.relation == "<" else floor(side)
        if row.relation == "=" and most != side:
            weights, most = {}, 1
        if not weights:
            most = max(-1, min(1, most))
        if max(map(abs, [most, *weights.values()])) > LIMIT:
            self._exclude_the_range(row, weights, most)
            return False
        for x, weight in weights.items():
            model.add_term(weight, x)
        least = most if row.relation == "=" else -UNLIMITED
        self._note(model.close_row(least, most, row.when, row.unless), row.origin, NONE)
        if row.is_plain and len(weights) > 1 and max(map(abs, weights.values())) > HANDY:
            for sign in (1, -1) if row.relation == "=" else (1,):
                self._add_coarse({x: sign * w for x, w in weights.items()}, sign * most, row.origin)
        return True

    def _exclude_the_range(self, row: RealRow, weights: dict[Variable, int], most: int) -> None:
        """A weaker row, which spares the engine from trying each value of a far variable."""
        is_far = most < -LIMIT or (most > LIMIT and row.relation == "=")
        if is_far and max(map(abs, weights.values())) <= LIMIT and row.when != NEVER:
            for x, weight in weights.items():
                self.model.add_term(weight if most < 0 else -weight, x)
            weaker = self.model.close_row(-UNLIMITED, -LIMIT - 1, row.when, NEVER)
            self._note(weaker, row.origin, NONE)

    def _add_coarse(self, weights: dict[Variable, int], most: int, origin: int) -> None:
        """A weaker row with short numbers, for the linear program."""
        step = max(map(abs, weights.values())) // COARSE
        rest = most - sum(weight % step * self.bounds(x)[0] for x, weight in weights.items())
        if abs(rest) < step * HANDY:
            terms = {x: weight // step for x, weight in weights.items()}
            self._note(self.model.add_row(terms, -UNLIMITED, int(rest // step)), origin, NONE)

    def confine(self, scaled: Scaled, low: Bound, high: Bound, origin: int) -> list[RealRow]:
        """Return the bounds that lie beyond the range. They must stay, as rows of the reals."""
        beyond = []
        for sign, end in (-1, low), (1, high):
            if end in (-inf, inf):
                continue
            limit = sign * (Fraction(end) - scaled.offset) / scaled.unit
            row = RealRow({scaled.integer: Fraction(sign)}, "<=", limit, origin)
            if limit < sign * self.bounds(scaled.integer)[sign > 0] and not self.add_row(row):
                beyond.append(row)
        return beyond

    def _note(self, constraint: int, origin: int, defined: Variable) -> None:
        if origin != NONE:
            self.model.derive(constraint, origin)
        if defined != NONE:
            self.model.definer.at[defined] = constraint
