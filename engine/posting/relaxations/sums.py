"""Sums, and comparisons of two variables, each perhaps under a condition."""

from fzn_engine.arrays import Exact, View
from fzn_engine.core.constants import TRUE
from fzn_engine.lp.writer import Writer
from fzn_engine.propagators.arithmetic.disequality import NotEqual
from fzn_engine.propagators.arithmetic.equality import Equal
from fzn_engine.propagators.arithmetic.linear import ExactLinear, Linear

FEW_VALUES = 12  # up to so many, a comparison is relaxed value by value


def relax_linear(writer: Writer, linear: Linear) -> None:
    for x, weight in linear.weights().items():
        writer.add(weight, x)
    writer.at_most(linear.bound, linear.condition)


def relax_exact_linear(writer: Writer, linear: ExactLinear) -> None:
    for x, weight in linear.total.terms.items():
        writer.add(weight, x)
    writer.at_most(-linear.total.constant, linear.condition)


def relax_equal(writer: Writer, equal: Equal) -> None:
    for sign in (1, -1):
        writer.add(sign, equal.x)
        writer.add(-sign, equal.y)
        writer.at_most(sign * equal.offset, equal.condition)
    if equal.condition == TRUE:
        return
    for first, second in _value_pairs(writer, equal.x, equal.y, equal.offset):
        for sign in (1, -1):
            writer.add_mark(sign, first)
            writer.add_mark(-sign, second)
            writer.at_most(0, equal.condition)


def relax_not_equal(writer: Writer, unequal: NotEqual) -> None:
    for first, second in _value_pairs(writer, unequal.x, unequal.y, unequal.offset):
        writer.add_mark(1, first)
        writer.add_mark(1, second)
        writer.at_most(1, unequal.condition)


def _value_pairs(writer: Writer, x: View, y: View, offset: Exact) -> list[tuple[int, int]]:
    """The marks of `x = v` and of `y + offset = v`."""
    store = writer.store
    if max(store.size(x), store.size(y)) > FEW_VALUES:
        return []
    values = [value for value in store.domain(x) if store.contains(y, value - offset)]
    return [(writer.mark_of_value(x, v), writer.mark_of_value(y, v - offset)) for v in values]
