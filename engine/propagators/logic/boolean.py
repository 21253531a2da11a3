"""Boolean relations, as clauses."""

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import FALSE, TRUE
from fzn_engine.core.engine import Engine


def negated(engine: Engine, literals: list[Literal]) -> list[Literal]:
    return [engine.store.negation(literal) for literal in literals]


def post_any(engine: Engine, literals: list[Literal], when: Literal, unless: Literal) -> None:
    """Some literal is true if `when` holds, and none if `unless` does."""
    if when != FALSE:
        engine.add_clause([*literals, engine.store.negation(when)])
    if unless != FALSE:
        for literal in literals:
            engine.add_implication(unless, engine.store.negation(literal))


def post_same(engine: Engine, first: Literal, second: Literal, condition: Literal) -> None:
    """If `condition` holds, the two literals agree."""
    store = engine.store
    if condition != FALSE:
        engine.add_clause([store.negation(condition), store.negation(first), second])
        engine.add_clause([store.negation(condition), first, store.negation(second)])


def any_of(engine: Engine, literals: list[Literal]) -> Literal:
    """A literal that is true exactly when one of these is."""
    store = engine.store
    possible = []
    for literal in literals:
        if store.is_true(literal):
            return TRUE
        if not store.is_false(literal):
            possible.append(literal)
    if len(possible) <= 1:
        return possible[0] if possible else FALSE
    result = engine.new_literal()
    post_any(engine, possible, result, store.negation(result))
    return result


def all_of(engine: Engine, literals: list[Literal]) -> Literal:
    return engine.store.negation(any_of(engine, negated(engine, literals)))


def differ(engine: Engine, first: Literal, second: Literal) -> Literal:
    """A literal that is true exactly when the two are not the same."""
    store = engine.store
    if store.is_true(first) or store.is_false(first):
        return store.negation(second) if store.is_true(first) else second
    if store.is_true(second) or store.is_false(second):
        return differ(engine, second, first)
    result = engine.new_literal()
    post_same(engine, first, store.negation(second), result)
    post_same(engine, first, second, store.negation(result))
    return result


def post_odd(engine: Engine, literals: list[Literal], when: Literal, unless: Literal) -> None:
    """An odd number are true if `when` holds, and an even number if `unless` does."""
    parity: Literal = FALSE
    for literal in literals[1:]:
        parity = differ(engine, parity, literal)
    first = literals[0] if literals else FALSE
    post_same(engine, first, engine.store.negation(parity), when)
    post_same(engine, first, parity, unless)
