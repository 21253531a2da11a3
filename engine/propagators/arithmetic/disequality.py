"""Linear disequations, which wait until one variable is left."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import FALSE, LINEAR, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.sums import Sum


class NotEqual(Propagator):
    """`x != y + offset`."""

    def __init__(self, engine: Engine, x: View, y: View, offset: int) -> None:
        Propagator.__init__(self, engine.because)
        self.x = x
        self.y = y
        self.offset = offset

    def propagate(self) -> bool:
        store = self.store
        if store.is_fixed(self.y):
            value = store.bounds[self.y] + self.offset
            return store.remove(self.x, value, self.id, self.y) and self.retire()
        if store.is_fixed(self.x):
            value = store.bounds[self.x] - self.offset
            return store.remove(self.y, value, self.id, self.x) and self.retire()
        return True

    def explain(self, tag: int, view: View, value: int) -> None:
        self.because.equal(tag, self.store.min(tag))

    def is_violated(self) -> bool:
        store = self.store
        same = store.bounds[self.x] == store.bounds[self.y] + self.offset
        return same and store.is_fixed(self.x) and store.is_fixed(self.y)

    def explain_violation(self) -> None:
        self.because.equal(self.x, self.store.min(self.x))
        self.because.equal(self.y, self.store.min(self.y))


class LinearNotZero(Propagator):
    """`constant + sum(coefficient * x) != 0`. It waits until one variable is left."""

    def __init__(self, engine: Engine, total: Sum) -> None:
        Propagator.__init__(self, engine.because)
        self.arena = engine.arena
        words = [word for term in total.terms.items() for word in term]
        self.start: int = engine.arena.extend(words)
        self.end = engine.arena.size
        self.constant: int = total.constant
        self.priority = LINEAR
        self.cost = self.explanation_cost = len(total.terms)

    def _next_free(self, after: int) -> int:
        for i in range(after, self.end, 2):
            if not self.store.is_fixed(self.arena.at[i]):
                return i
        return NONE

    def _sum_without(self, skipped: int) -> int:
        total = self.constant
        for i in range(self.start, self.end, 2):
            if i != skipped:
                total += self.arena.at[i + 1] * self.store.bounds[self.arena.at[i]]
        return total

    def propagate(self) -> bool:
        free = self._next_free(self.start)
        if free == NONE:
            return self._sum_without(NONE) != 0 or self.store.fail(self.id, NONE)
        if self._next_free(free + 2) != NONE:
            return True
        rest = -self._sum_without(free)
        coefficient = self.arena.at[free + 1]
        if rest % coefficient:
            return self.retire()
        return self.store.remove(self.arena.at[free], rest // coefficient, self.id, free)

    def is_violated(self) -> bool:
        return self._next_free(self.start) == NONE and self._sum_without(NONE) == 0

    def explain(self, tag: int, view: View, value: int) -> None:
        for i in range(self.start, self.end, 2):
            if i != tag:
                self.because.equal(self.arena.at[i], self.store.min(self.arena.at[i]))


def post_not_zero(engine: Engine, total: Sum, condition: Literal) -> None:
    """If `condition` holds, `total != 0`."""
    if condition == FALSE or total.constant % total.divisor():
        return
    if len(total.terms) <= 1:
        engine.add_implication(condition, engine.store.negation(total.equals_zero()))
        return
    propagator: Propagator
    if total.least() >= 0:
        post_at_most_zero(engine, total.negated().plus(1), condition)
        return
    if total.greatest() <= 0:
        post_at_most_zero(engine, total.plus(1), condition)
        return
    if difference := total.as_difference():
        propagator = NotEqual(engine, difference[0], difference[1], difference[2])
    elif total.fits():
        propagator = LinearNotZero(engine, total)
    else:
        below, above = engine.new_literal(), engine.new_literal()
        engine.add_clause([engine.store.negation(condition), below, above])
        post_at_most_zero(engine, total.plus(1), below)
        post_at_most_zero(engine, total.negated().plus(1), above)
        return
    engine.post(propagator, condition)
    for x in total.terms:
        engine.watch_fix(x, propagator)


def are_equal(engine: Engine, x: View, y: View) -> Literal:
    """A literal that is true exactly when two variables are equal."""
    difference = Sum(engine)
    difference.add(1, x)
    difference.add(-1, y)
    if len(difference.terms) <= 1:
        return difference.equals_zero()
    same = engine.new_literal()
    post_zero(engine, difference, same)
    post_not_zero(engine, difference, engine.store.negation(same))
    return same
