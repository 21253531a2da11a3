"""The first place that holds the maximum, or the minimum, of an array."""

from fzn_engine.arrays import View
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.extremum import post_maximum
from fzn_engine.propagators.arithmetic.linear import post_precedence


def post_arg_maximum(engine: Engine, xs: list[View], first: int, index: View) -> None:
    """The places are numbered from `first`."""
    store = engine.store
    engine.restrict(index, first, first + len(xs) - 1)
    if engine.inconsistent:
        return
    best = engine.new_variable(max([store.min(x) for x in xs]), max([store.max(x) for x in xs]))
    post_maximum(engine, best, xs)
    store.encode(index)
    for i in range(len(xs)):
        post_precedence(engine, best, engine.constant(0), xs[i], store.equals(index, first + i))
        is_passed = store.literal(index, first + i + 1)
        post_precedence(engine, xs[i], engine.constant(1), best, is_passed)


def post_arg_minimum(engine: Engine, xs: list[View], first: int, index: View) -> None:
    post_arg_maximum(engine, [x ^ 1 for x in xs], first, index)
