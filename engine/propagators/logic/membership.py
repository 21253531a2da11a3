"""An integer is in a constant set, given as sorted, disjoint ranges. All of it is clauses."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import LIMIT
from fzn_engine.core.engine import Engine

Ranges = list[tuple[int, int]]

# A conditional set removes its inner values one by one up to this many, and by bounds beyond.
HOLE_LIMIT = 256


def clipped(ranges: Ranges, low: int, high: int) -> Ranges:
    return [(max(a, low), min(b, high)) for a, b in ranges if a <= high and b >= low]


def complement(ranges: Ranges) -> Ranges:
    """All other values that a variable can have."""
    gaps = []
    low = -LIMIT
    for first, last in clipped(ranges, -LIMIT, LIMIT):
        if low < first:
            gaps.append((low, first - 1))
        low = last + 1
    if low <= LIMIT:
        gaps.append((low, LIMIT))
    return gaps


def restrict_to_ranges(engine: Engine, x: View, ranges: Ranges) -> None:
    for low, high in complement(ranges):
        engine.forbid(x, low, high)


def restrict_to_values(engine: Engine, x: View, values: list[int]) -> None:
    restrict_to_ranges(engine, x, [(value, value) for value in sorted(set(values))])


def post_member(engine: Engine, x: View, ranges: Ranges, condition: Literal) -> None:
    """If `condition` holds, `x` is in the set."""
    store = engine.store
    if store.is_true(condition):
        restrict_to_ranges(engine, x, ranges)
        return
    if store.is_false(condition):
        return
    unless = store.negation(condition)
    gaps = clipped(complement(ranges), store.min(x), store.max(x))
    by_value = store.size(x) <= HOLE_LIMIT
    low: int
    high: int
    for low, high in gaps:
        if low == store.min(x) or high == store.max(x) or not (by_value or low == high):
            engine.add_clause([unless, store.at_most(x, low - 1), store.literal(x, high + 1)])
            continue
        value = store.next_value(x, low - 1)
        while value <= min(high, store.max(x)):
            engine.add_clause([unless, store.negation(store.equals(x, value))])
            value = store.next_value(x, value)
    if by_value and len(ranges) > 1:
        engine.add_clause([unless] + [store.equals(x, v) for v in members(engine, x, ranges)])


def members(engine: Engine, x: View, ranges: Ranges) -> list[int]:
    """The values of `x` that are in a set."""
    found = []
    for low, high in clipped(ranges, engine.store.min(x), engine.store.max(x)):
        value = engine.store.next_value(x, low - 1)
        while value <= high:
            found.append(value)
            value = engine.store.next_value(x, value)
    return found
