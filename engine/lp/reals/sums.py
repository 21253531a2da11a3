"""Add rows up in rationals, where the rounding errors of doubles would spoil a proof."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from fzn_engine.lp.reals.table import Mask, RowTable, Vector
from fzn_engine.propagators.reals.system import Row
from fzn_engine.rational import Fraction, Terms, add_to, exact_near

CANCELLED = 1e-8  # a weight is meant to be 0 if it is this part of those that went into it


def exact_sum(
    table: RowTable, multipliers: Vector, must_cancel: Mask, spend: Callable[[int], None]
) -> Row | None:
    """Of some columns, those that nearly cancel do so exactly."""
    terms = multipliers[table.owners] * table.weights
    is_small = np.abs(table.by_column(terms)) <= CANCELLED * table.by_column(np.abs(terms))
    cancelling = set(np.flatnonzero(must_cancel & is_small).tolist())
    guess = {row: float(multipliers[row]) for row in np.flatnonzero(multipliers).tolist()}
    rows = {row: table.rows[row] for row in guess}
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
