"""Set variables, as one literal for each element that they may hold."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import pairwise, product

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import FALSE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.extension.element import post_literal_element
from fzn_engine.propagators.logic.boolean import all_of, any_of, differ, post_any, post_same
from fzn_engine.propagators.logic.membership import Ranges, complement, post_member
from fzn_engine.propagators.sums import count_of


class SetTerm:
    """A set variable, or a constant set, which may be far too large to list."""

    def __init__(self, universe: Ranges, members: dict[int, Literal] | None = None) -> None:
        self.universe = universe
        self.members = members

    @classmethod
    def variable(cls, engine: Engine, universe: Ranges) -> "SetTerm":
        elements = (v for low, high in universe for v in range(low, high + 1))
        return cls(universe, {value: engine.new_literal() for value in elements})

    def holds(self, value: int) -> Literal:
        if self.members is not None:
            return self.members.get(value, FALSE)
        after = bisect_right(self.universe, value, key=lambda pair: pair[0])
        return TRUE if after and value <= self.universe[after - 1][1] else FALSE


def _elements(*sets: SetTerm) -> list[int]:
    """Every element of the variables, and enough of the constants' to stand for the rest.

    Between two neighbouring ends of ranges, no universe changes.
    """
    if all(term.members is not None for term in sets):
        return sorted({value for term in sets for value in term.members or {}})
    ends = {end for term in sets for low, high in term.universe for end in (low, high + 1)}
    elements: list[int] = []
    for start, stop in pairwise(sorted(ends)):
        holders = [term for term in sets if term.holds(start) != FALSE]
        if any(term.members is not None for term in holders):
            elements += range(start, stop)
        elif holders:
            elements += sorted({start, stop - 1})
    return elements


def post_in(engine: Engine, x: View, s: SetTerm, when: Literal, unless: Literal) -> None:
    store = engine.store
    post_member(engine, x, s.universe, when)
    if s.members is None:
        post_member(engine, x, complement(s.universe), unless)
        return
    for value, member in s.members.items():
        if store.contains(x, value):
            other = store.negation(store.equals(x, value))
            engine.add_clause([store.negation(when), other, member])
            engine.add_clause([store.negation(unless), other, store.negation(member)])
    engine.add_clause([store.negation(when), *s.members.values()])


def post_cardinality(engine: Engine, s: SetTerm, size: View) -> None:
    total = count_of(engine, list((s.members or {}).values()))
    if s.members is None:
        total.constant += sum(high - low + 1 for low, high in s.universe)
    total.add(-1, size)
    post_zero(engine, total, TRUE)


def post_subset(engine: Engine, a: SetTerm, b: SetTerm, when: Literal, unless: Literal) -> None:
    negation = engine.store.negation
    elements = _elements(a, b)
    for value in elements:
        engine.add_clause([negation(when), negation(a.holds(value)), b.holds(value)])
    if unless != FALSE:
        strays = [all_of(engine, [a.holds(v), negation(b.holds(v))]) for v in elements]
        post_any(engine, strays, unless, FALSE)


def post_equal(engine: Engine, a: SetTerm, b: SetTerm, when: Literal, unless: Literal) -> None:
    elements = _elements(a, b)
    for value in elements:
        post_same(engine, a.holds(value), b.holds(value), when)
    if unless != FALSE:
        post_any(engine, [differ(engine, a.holds(v), b.holds(v)) for v in elements], unless, FALSE)


def post_no_later(engine: Engine, a: SetTerm, b: SetTerm, when: Literal, unless: Literal) -> None:
    """The sorted elements of `a` come no later than those of `b`, as words in a dictionary do."""
    negation = engine.store.negation
    # From the largest element down: how the two compare from here on, and whether each has more.
    no_later, a_goes_on, b_goes_on = TRUE, FALSE, FALSE
    for value in reversed(_elements(a, b)):
        in_a, in_b = a.holds(value), b.holds(value)
        cases = [
            [negation(differ(engine, in_a, in_b)), no_later],
            [in_a, negation(in_b), b_goes_on],
            [negation(in_a), in_b, negation(a_goes_on)],
        ]
        no_later = any_of(engine, [all_of(engine, case) for case in cases])
        a_goes_on = any_of(engine, [in_a, a_goes_on])
        b_goes_on = any_of(engine, [in_b, b_goes_on])
    post_any(engine, [no_later], when, unless)


def _post_operation(
    engine: Engine, a: SetTerm, b: SetTerm, result: SetTerm, rule: Callable[[bool, bool], bool]
) -> None:
    """Each element is in the result as a rule says, by a clause for each shortest cause."""
    causes: list[list[int]] = []  # as places among the three literals and their negations
    for in_a, in_b in product((False, True), repeat=2):
        inside = rule(in_a, in_b)
        cause = [3 * in_a] * (rule(not in_a, in_b) != inside)
        cause += [1 + 3 * in_b] * (rule(in_a, not in_b) != inside)
        causes += [[2 if inside else 5, *cause]] * bool(cause)
    negation = engine.store.negation
    for value in _elements(a, b, result):
        literals = [a.holds(value), b.holds(value), result.holds(value)]
        literals += map(negation, literals[:])
        for places in causes:
            engine.add_clause([literals[place] for place in places])


def post_union(engine: Engine, a: SetTerm, b: SetTerm, result: SetTerm) -> None:
    _post_operation(engine, a, b, result, lambda p, q: p or q)


def post_intersection(engine: Engine, a: SetTerm, b: SetTerm, result: SetTerm) -> None:
    _post_operation(engine, a, b, result, lambda p, q: p and q)


def post_difference(engine: Engine, a: SetTerm, b: SetTerm, result: SetTerm) -> None:
    _post_operation(engine, a, b, result, lambda p, q: p and not q)


def post_symmetric_difference(engine: Engine, a: SetTerm, b: SetTerm, result: SetTerm) -> None:
    _post_operation(engine, a, b, result, lambda p, q: p != q)


def post_set_element(engine: Engine, index: View, sets: list[SetTerm], result: SetTerm) -> None:
    engine.restrict(index, 1, len(sets))
    for value in _elements(result, *sets):
        post_literal_element(engine, index, 1, [s.holds(value) for s in sets], result.holds(value))
