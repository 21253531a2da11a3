"""An inference as an inequality between two views, which holds whatever their bounds are."""

from typing import NamedTuple

from fzn_engine.arrays import View
from fzn_engine.core.premises import Premises


class Slope(NamedTuple):
    """`weight * view >= source_weight * source + constant`, with positive weights."""

    source: View
    weight: int
    source_weight: int
    constant: int


def slope_of_sum(
    because: Premises, weights: dict[View, int], bound: int, view: View
) -> Slope | None:
    """For `view`, the opposite of a term of `sum(weight * term) <= bound`.

    The source is the term that rose last. The bounds of the others are written as premises.
    """
    weight = weights.pop(view ^ 1)
    if not weights:
        return None
    source = max(weights, key=lambda term: because.store.event_before(term, because.moment))
    constant = -bound
    for term in weights.keys() - {source}:
        because.lower_bound(term)
        constant += weights[term] * because.min(term)
    because.store.spend(50 * len(weights))
    return Slope(source, weight, weights[source], constant)
