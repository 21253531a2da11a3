"""Values make their first appearances in a given order."""

from itertools import pairwise

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import FALSE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.extremum import post_maximum
from fzn_engine.propagators.arithmetic.linear import post_precedence
from fzn_engine.propagators.logic.boolean import any_of


def post_value_chain(engine: Engine, order: list[int], xs: list[View]) -> None:
    """Each value of `order` needs the one before it at an earlier place. It is all clauses."""
    store = engine.store
    for before, after in pairwise(order):
        seen: Literal = FALSE
        for x in xs:
            if seen == TRUE:
                break
            engine.add_implication(store.equals(x, after), seen)
            seen = any_of(engine, [seen, store.equals(x, before)])


def post_sequential_chain(engine: Engine, xs: list[View]) -> None:
    """The order 1, 2, 3 and so on: no value is more than one above the highest so far."""
    highest = engine.constant(0)
    for i in range(len(xs)):
        post_precedence(engine, xs[i], engine.constant(-1), highest, TRUE)
        if i + 1 < len(xs):
            following = engine.new_variable(0, i + 1)
            post_maximum(engine, following, [highest, xs[i]])
            post_precedence(engine, following, engine.constant(-1), highest, TRUE)
            highest = following
