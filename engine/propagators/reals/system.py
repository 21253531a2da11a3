"""The continuous part of a problem, in the engine's terms."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.propagators.reals.functions import Function
from fzn_engine.propagators.reals.sides import Sides
from fzn_engine.rational import Bound, Fraction, Terms


class Row(NamedTuple):
    terms: Terms  # by column
    relation: str  # "=", "<=" or "<"
    side: Fraction
    condition: Literal = TRUE
    switch: int = NONE  # the side that is at its greatest exactly when the condition holds


class Curve(NamedTuple):
    """`result = function(x)`, or with no function a product, quotient or power of `x` and `y`."""

    name: str
    result: int
    x: int
    y: int = NONE
    function: Function | None = None

    @property
    def as_product(self) -> tuple[int, int, int]:
        """The product, and its factors."""
        if self.name == "quotient":
            return self.x, self.result, self.y
        return self.result, self.x, self.y

    @property
    def is_bilinear(self) -> bool:
        return self.name in ("product", "quotient")

    @property
    def columns(self) -> list[int]:
        return [self.result, self.x] + [self.y] * (self.y != NONE)


class Splitting(NamedTuple):
    """A `float_search`."""

    columns: list[int]
    precision: float
    order: str
    value: str


@dataclass
class System:
    sides: Sides
    bounds: list[tuple[Bound, Bound]]  # of the continuous columns, as they were declared
    rows: list[Row]
    curves: list[Curve]
    integer_rows: list[Row] = field(default_factory=list)  # of the model, if a ray may need them
    endless: set[int] = field(default_factory=set)  # integer sides that only those rows could bound
    objective: int = NONE  # the side that is minimised
    rewritten: list[Curve] = field(default_factory=list)  # a solution must fit these too
    # Columns that are `unit * integer + offset`, each with that integer's column.
    multiples: dict[int, tuple[int, Fraction, Fraction]] = field(default_factory=dict)
    pinned: list[int] = field(default_factory=list)  # the search fixes their cells
    hints: dict[int, float] = field(default_factory=dict)
    splittings: list[Splitting] = field(default_factory=list)

    @property
    def has_real_objective(self) -> bool:
        return 0 <= self.objective < 2 * self.sides.real_count
