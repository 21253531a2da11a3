"""Add rows up to one that holds for certain, whatever multipliers the simplex has proposed."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fzn_engine.lp.reals.table import Mask, RowTable, Vector
from fzn_engine.propagators.reals.system import Row
from fzn_engine.rational import Terms, add_to, double, exact_near

ROUNDING = 2.0**-52
UNDERFLOW = 1e-300
CANCELLED = 1e-8  # a weight is meant to be 0 if it is this part of those that went into it


class RoundedSum(NamedTuple):
    """`sum(w * column) <= most`, for some `w` that are each within an error of a weight."""

    weights: Vector
    errors: Vector
    most: float


def rounded_sum(table: RowTable, multipliers: Vector) -> RoundedSum:
    terms = multipliers[table.owners] * table.weights
    is_used = (multipliers[table.owners] != 0).astype(float)
    counts = table.by_column(is_used)
    errors = (counts + 3) * ROUNDING * table.by_column(np.abs(terms)) + UNDERFLOW * counts
    sides = (multipliers * table.most)[multipliers != 0]
    most = sides.sum() + (len(sides) + 3) * ROUNDING * np.abs(sides).sum() + UNDERFLOW
    return RoundedSum(table.by_column(terms), errors, float(most))


def exact_sum(
    table: RowTable, multipliers: Vector, must_cancel: Mask, spend: Callable[[int], None]
) -> Row | None:
    """In rationals. Of some columns, those that nearly cancel do so exactly."""
    terms = multipliers[table.owners] * table.weights
    is_small = np.abs(table.by_column(terms)) <= CANCELLED * table.by_column(np.abs(terms))
    cancelling = set(np.flatnonzero(must_cancel & is_small).tolist())
    guess = {row: float(multipliers[row]) for row in np.flatnonzero(multipliers).tolist()}
    rows = {row: table.exact(row) for row in guess}
    equations: dict[int, Terms] = defaultdict(dict)
    for number, row in rows.items():
        spend(200 + 400 * len(row.terms))
        for column in cancelling & row.terms.keys():
            equations[column][number] = row.terms[column]
    total: Terms = {}
    side, relation = Fraction(0), "<="
    for number, factor in exact_near(guess, equations.values(), spend).items():
        row = rows[number]
        if factor < 0 and row.relation != "=":
            return None
        add_to(total, factor, row.terms)
        side += factor * row.side
        relation = "<" if row.relation == "<" else relation
    return Row(total, relation, side)


def rounded(row: Row, width: int) -> RoundedSum:
    weights, errors = np.zeros(width), np.zeros(width)
    weights[list(row.terms)] = list(map(double, row.terms.values()))
    errors[list(row.terms)] = UNDERFLOW
    most = double(row.side)
    return RoundedSum(
        weights, errors + ROUNDING * np.abs(weights), most + ROUNDING * abs(most) + UNDERFLOW
    )
