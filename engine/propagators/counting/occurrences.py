"""Constraints on how often values are taken, as sums over the `x = v` Booleans."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.disequality import are_equal, post_not_zero
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.counting.pigeonholes import (
    is_worth_matching,
    post_least_counts,
    post_pigeonholes,
    post_value_bounds,
)
from fzn_engine.propagators.logic.boolean import any_of
from fzn_engine.propagators.logic.membership import restrict_to_values
from fzn_engine.propagators.sums import Sum, count_of, weighted_sum

# `nvalue` takes a Boolean for each value, unless that is many more than one for each pair.
VALUES_PER_PAIR = 20


def _occurrences_less(engine: Engine, xs: list[View], value: View, count: View) -> Sum:
    engine.spend(50 * len(xs))
    total = count_of(engine, [are_equal(engine, x, value) for x in xs])
    total.add(-1, count)
    return total


def post_count(engine: Engine, xs: list[View], value: View, count: View) -> None:
    post_zero(engine, _occurrences_less(engine, xs, value, count), TRUE)


def post_count_differs(engine: Engine, xs: list[View], value: View, count: View) -> None:
    post_not_zero(engine, _occurrences_less(engine, xs, value, count), TRUE)


def post_at_most(engine: Engine, xs: list[View], value: View, count: View, margin: int) -> None:
    """The value occurs at most `count - margin` times."""
    post_at_most_zero(engine, _occurrences_less(engine, xs, value, count).plus(margin), TRUE)


def post_at_least(engine: Engine, xs: list[View], value: View, count: View, margin: int) -> None:
    """The value occurs at least `count + margin` times."""
    total = _occurrences_less(engine, xs, value, count)
    post_at_most_zero(engine, total.negated().plus(margin), TRUE)


def takers(
    engine: Engine, xs: list[View], values: list[int]
) -> dict[int, list[tuple[int, Literal]]]:
    """For each value, the places that can take it, each with the literal that says it does."""
    store = engine.store
    found: dict[int, list[tuple[int, Literal]]] = {value: [] for value in values}
    for i in range(len(xs)):
        for value in store.domain(xs[i]) if store.size(xs[i]) < len(found) else sorted(found):
            if value in found and store.contains(xs[i], value):
                found[value].append((i, store.equals(xs[i], value)))
        engine.spend(10 * min(store.size(xs[i]), len(found)))
    return found


def post_cardinalities(
    engine: Engine, xs: list[View], cover: list[int], counts: list[View], closed: int
) -> None:
    for x in xs if closed else []:
        restrict_to_values(engine, x, cover)
    places = takers(engine, xs, cover)
    # This comes first, since posting a sum may shrink the domains that `places` was read from.
    _post_total(engine, xs, places, list(dict(zip(cover, counts)).values()))
    for value, count in zip(cover, counts):
        total = count_of(engine, [literal for _, literal in places[value]])
        total.add(-1, count)
        post_zero(engine, total, TRUE)
    if is_worth_matching(engine, xs):
        post_pigeonholes(engine, xs, dict(zip(cover, counts)), len(xs))
        if any([engine.store.min(count) > 0 for count in counts]):
            post_least_counts(engine, xs, dict(zip(cover, counts)))


def _post_total(
    engine: Engine, xs: list[View], places: dict[int, list[tuple[int, Literal]]], counts: list[View]
) -> None:
    """The counts add up to the number of variables within the cover, which no one sum can see."""
    covered = [0] * len(xs)
    for pairs in places.values():
        for i, _ in pairs:
            covered[i] += 1
    surely = len([i for i in range(len(xs)) if covered[i] == engine.store.size(xs[i])])
    total = weighted_sum(engine, [1] * len(counts), counts, 0)
    post_at_most_zero(engine, total.plus(covered.count(0) - len(xs)), TRUE)
    post_at_most_zero(engine, total.negated().plus(surely), TRUE)


def post_bounded_cardinalities(
    engine: Engine, xs: list[View], cover: list[int], least: list[int], most: list[int], closed: int
) -> None:
    counts = [
        engine.new_variable(max(0, low), min(len(xs), high)) for low, high in zip(least, most)
    ]
    post_cardinalities(engine, xs, cover, counts, closed)


def post_value_count(engine: Engine, count: View, xs: list[View]) -> None:
    """`count` is the number of distinct values."""
    store = engine.store
    engine.restrict(count, min(1, len(xs)), len(xs))
    if sum([store.size(x) for x in xs]) <= VALUES_PER_PAIR * len(xs) * len(xs):
        places = takers(engine, xs, [value for x in xs for value in store.domain(x)])
        used = [any_of(engine, [literal for _, literal in pairs]) for pairs in places.values()]
    else:
        used = []
        for i in range(len(xs)):
            is_repeat = any_of(engine, [are_equal(engine, xs[i], y) for y in xs[:i]])
            used.append(store.negation(is_repeat))
    total = count_of(engine, used)
    total.add(-1, count)
    post_zero(engine, total, TRUE)
    if is_worth_matching(engine, xs):
        post_value_bounds(engine, xs, count)
