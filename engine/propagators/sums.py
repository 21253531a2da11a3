"""A linear expression under construction, in exact arithmetic."""

from math import gcd

from fzn_engine.arrays import Exact, Literal, View
from fzn_engine.core.constants import FALSE, LIMIT, TRUE, VIEW_MASK
from fzn_engine.core.engine import Engine

LONG_RANGE: Exact = 2**63


class Sum:
    """`constant + sum(coefficient * x)`. Fixed variables are folded, and repeated ones merged."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store
        self.terms: dict[View, Exact] = {}  # on variables, never on their negations
        self.constant: Exact = 0

    def add(self, coefficient: Exact, x: View) -> None:
        self.store.spend(10)
        if self.store.is_fixed(x):
            self.constant += coefficient * self.store.min(x)
            return
        variable: Exact = x & ~1
        total = self.terms.get(variable, 0) + (-coefficient if x & 1 else coefficient)
        if total:
            self.terms[variable] = total
        else:
            self.terms.pop(variable, None)

    def add_literal(self, coefficient: Exact, literal: Literal) -> None:
        """Add a term that counts when the literal is true."""
        view = literal & VIEW_MASK
        low = self.store.min(view)
        if self.store.max(view) == low + 1 == self.store.value_of(literal):
            self.add(coefficient, view)
            self.constant -= coefficient * low
        elif not self.store.is_false(literal):
            self.add(coefficient, self.engine.as_number(literal))

    def negated(self) -> "Sum":
        other = Sum(self.engine)
        other.terms = {x: -coefficient for x, coefficient in self.terms.items()}
        other.constant = -self.constant
        return other

    def plus(self, constant: Exact) -> "Sum":
        other = Sum(self.engine)
        other.terms = self.terms
        other.constant = self.constant + constant
        return other

    def divisor(self) -> Exact:
        common: Exact = 0
        for coefficient in self.terms.values():
            if coefficient == 1 or coefficient == -1:
                return 1
            common = gcd(common, coefficient)
        return common or 1

    def least(self) -> Exact:
        total = self.constant
        for x, coefficient in self.terms.items():
            total += coefficient * (self.store.min(x) if coefficient > 0 else self.store.max(x))
        return total

    def greatest(self) -> Exact:
        total = self.constant
        for x, coefficient in self.terms.items():
            total += coefficient * (self.store.max(x) if coefficient > 0 else self.store.min(x))
        return total

    def fits(self) -> bool:
        """Whether every partial sum, and the span of every term, fits in 64 bits."""
        total: Exact = abs(self.constant) + 1
        largest: Exact = 0
        for x, coefficient in self.terms.items():
            size = abs(coefficient) * max(1, self.store.max(x), -self.store.min(x))
            total += size
            largest = max(largest, size)
        return total < LONG_RANGE and 2 * largest < LONG_RANGE

    def at_most_zero(self) -> Literal:
        """`self <= 0`, for a sum of at most one term."""
        for x, coefficient in self.terms.items():
            return self.term_at_most(coefficient, x, -self.constant)
        return TRUE if self.constant <= 0 else FALSE

    def equals_zero(self) -> Literal:
        """`self = 0`, for a sum of at most one term."""
        for x, coefficient in self.terms.items():
            value, rest = divmod(-self.constant, coefficient)
            return FALSE if rest or abs(value) > LIMIT else self.store.equals(x, value)
        return TRUE if self.constant == 0 else FALSE

    def as_difference(self) -> tuple[View, View, int] | None:
        """`(x, y, offset)`, if `self = 0` says `x = y + offset`."""
        if len(self.terms) != 2:
            return None
        (x, first), (y, second) = self.terms.items()
        offset, rest = divmod(-self.constant, first)
        if abs(first) != abs(second) or rest or abs(offset) > LIMIT:
            return None
        return x, y ^ (first == second), offset

    def term_at_most(self, coefficient: Exact, x: View, bound: Exact) -> Literal:
        """`coefficient * x <= bound`."""
        limit: Exact = bound // abs(coefficient)
        return self.store.at_most(x ^ (coefficient < 0), max(-LIMIT - 1, min(LIMIT, limit)))


def weighted_sum(engine: Engine, coefficients: list[Exact], views: list[View], plus: Exact) -> Sum:
    total = Sum(engine)
    for i in range(len(views)):
        total.add(coefficients[i], views[i])
    total.constant += plus
    return total


def count_of(engine: Engine, literals: list[Literal]) -> Sum:
    """The number of literals that are true."""
    total = Sum(engine)
    for literal in literals:
        total.add_literal(1, literal)
    return total
