"""The part of a model that is over real numbers. All its constants are exact."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple, Protocol

from fzn_engine.arrays import Longs
from fzn_engine.model.constants import ALWAYS, NEVER, NONE, REAL
from fzn_engine.model.plan import Condition, Goal, RealPhase, Variable
from fzn_engine.rational import ONE, ZERO, Bound, Fraction, Terms, double
from fzn_engine.stack import Stack


class RealRow(NamedTuple):
    """Its terms may have integer variables too. The conditions are as in `Model`."""

    terms: dict[Variable, Fraction]
    relation: str  # "=", "<=" or "<"
    side: Fraction
    origin: int
    when: Condition = ALWAYS
    unless: Condition = NEVER

    @property
    def is_plain(self) -> bool:
        return (self.when, self.unless) == (ALWAYS, NEVER)


class RealFunction(NamedTuple):
    """`product`, `quotient`, `power`, `absolute`, `maximum`, `minimum`, `element` (whose first
    argument is an integer, from 1), or one of `engine/propagators/reals/functions.py`."""

    name: str
    result: Variable
    arguments: list[Variable]
    origin: int


Definition = RealRow | RealFunction


class Scaled(NamedTuple):
    """A real that is `unit * integer + offset`, with a positive unit."""

    integer: Variable
    unit: Fraction
    offset: Fraction

    def value(self, number: int) -> float:
        return double(self.unit * number + self.offset)


class Owner(Protocol):
    """What the reals need of the model that they stand in."""

    is_infeasible: bool
    low: Stack

    def add_variable(self, sort: int, low: int, high: int) -> Variable: ...
    def new_condition(self) -> Condition: ...
    def all_of(self, conditions: list[Condition], source: int) -> Condition: ...
    def is_fixed(self, variable: Variable) -> bool: ...


@dataclass
class Reals:
    """A real is a variable of the model that the passes on integers take for a fixed one."""

    model: Owner
    bounds: dict[Variable, tuple[Bound, Bound]] = field(default_factory=dict)
    rows: list[RealRow] = field(default_factory=list)
    functions: list[RealFunction] = field(default_factory=list)
    constants: dict[Fraction, Variable] = field(default_factory=dict)
    pinned: set[Variable] = field(default_factory=set)  # the search sets them, so none is scaled
    hints: dict[Variable, Fraction] = field(default_factory=dict)

    # Presolve fills in these. What it leaves in `bounds` is *continuous*.
    scaled: dict[Variable, Scaled] = field(default_factory=dict)
    stand_ins: dict[Variable, Variable] = field(default_factory=dict)  # of scaled, in functions
    # Functions whose rewriting can magnify an error. A solution must fit them too.
    rewritten: list[RealFunction] = field(default_factory=list)
    objective: Variable = NONE  # the real that was to be optimised
    error: Fraction = ZERO  # how far rounding may have moved it
    # What it rounded: each real, before those that its definition has, and its bounds.
    unrounded: list[tuple[Variable, Definition, tuple[Bound, Bound]]] = field(default_factory=list)
    goal: Goal | None = None  # if that is continuous
    phases: list[RealPhase] = field(default_factory=list)
    # The integers that the rows and functions have. The global `link` has them in this order, so
    # that presolve keeps their meaning, and says there what has become of each.
    linked: list[Variable] = field(default_factory=list)
    link: int = NONE

    def new_variable(self, low: Bound = -inf, high: Bound = inf) -> Variable:
        x = self.model.add_variable(REAL, 0, 0)
        self.bounds[x] = low, high
        return x

    def constant(self, value: Fraction) -> Variable:
        if value not in self.constants:
            self.constants[value] = self.new_variable(value, value)
        return self.constants[value]

    def comparison(self, terms: Terms, relation: str, side: Fraction, origin: int) -> Condition:
        """A new condition that holds exactly when a row does."""
        holds = self.model.new_condition()
        self.rows.append(RealRow(terms, relation, side, origin, holds, holds ^ 1))
        return holds

    def is_between(
        self, x: Variable, low: Bound, high: Bound, origin: int, relation: str = "<="
    ) -> Condition:
        ends = [(sign, end) for sign, end in ((-ONE, low), (ONE, high)) if end not in (-inf, inf)]
        sides = [self.comparison({x: s}, relation, s * Fraction(end), origin) for s, end in ends]
        return self.model.all_of(sides, origin)

    def narrow(self, x: Variable, low: Bound, high: Bound) -> None:
        low, high = max(low, self.bounds[x][0]), min(high, self.bounds[x][1])
        if low > high:
            self.model.is_infeasible = True
        else:
            self.bounds[x] = low, high

    def value_if_fixed(self, x: Variable) -> Fraction | None:
        if x in self.scaled:
            integer, unit, offset = self.scaled[x]
            is_fixed = self.model.is_fixed(integer)
            return unit * self.model.low.at[integer] + offset if is_fixed else None
        low, high = self.bounds[x]
        return Fraction(low) if low == high else None

    def exact_values(self, numbers: Longs) -> Callable[[Variable], Fraction]:
        """Of the scaled reals, given those of the integers."""
        known: dict[Variable, Fraction] = {}

        def value(x: Variable) -> Fraction:
            integer, unit, offset = self.scaled.get(x, (x, ONE, ZERO))
            return known[x] if x in known else unit * numbers[integer] + offset

        for x, one, (low, high) in reversed(self.unrounded):
            if isinstance(one, RealFunction):
                exact = value(one.arguments[numbers[one.arguments[0]]])
            else:
                rest = sum(weight * value(y) for y, weight in one.terms.items() if y != x)
                exact = (one.side - rest) / one.terms[x]
            known[x] = Fraction(min(max(exact, low), high))
        return value
