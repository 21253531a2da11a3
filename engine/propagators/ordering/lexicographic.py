"""One array comes no later than another, as a chain of Booleans. Domain consistent and linear."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import FALSE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.linear import post_precedence


def post_lexicographic(engine: Engine, xs: list[View], ys: list[View], strict: int) -> None:
    """A proper prefix comes first."""
    store = engine.store
    length = min(len(xs), len(ys))
    may_tie = len(xs) + strict <= len(ys)
    undecided: Literal = TRUE  # no earlier place has put `xs` first
    for i in range(length):
        still = engine.new_literal() if i + 1 < length else TRUE if may_tie else FALSE
        post_precedence(engine, xs[i], engine.constant(0), ys[i], undecided)
        if still == TRUE:
            return
        if i + 1 < length:
            engine.add_implication(still, undecided)
        either = [store.negation(undecided), still]
        if engine.is_boolean(xs[i]) and engine.is_boolean(ys[i]):
            engine.add_clause([*either, store.at_most(xs[i], 0)])
            engine.add_clause([*either, store.literal(ys[i], 1)])
        else:
            less = engine.new_literal()
            engine.add_clause([*either, less])
            post_precedence(engine, xs[i], engine.constant(1), ys[i], less)
        undecided = still
    if length == 0 and not may_tie:
        engine.add_clause([])
