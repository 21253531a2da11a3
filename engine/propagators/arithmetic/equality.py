"""`x = y + offset` to domain consistency, and linear equations and disequations in general."""

from itertools import product
from math import prod

from fzn_engine.arrays import Exact, Literal, View
from fzn_engine.core.constants import FALSE, LIMIT, LINEAR, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.extension.table import post_table
from fzn_engine.propagators.sums import Sum
from fzn_engine.stack import Stack

# The tags of `Equating`: which way an inference went, and whether it was a bound or a hole.
FORWARD = 0
BACKWARD = 1
HOLE = 2

# An equation annotated `domain` becomes a table, if its variables but one have so few assignments.
TABLE_LIMIT = 20_000


class Equating(Propagator):
    """What it takes to keep `x = y + offset`, for propagators that do so some of the time."""

    def equate_bounds(self, x: View, y: View, offset: int) -> bool:
        store = self.store
        return (
            store.tighten(x, store.bounds[y] + offset, self.id, FORWARD)
            and store.tighten(x ^ 1, store.bounds[y ^ 1] - offset, self.id, FORWARD)
            and store.tighten(y, store.bounds[x] - offset, self.id, BACKWARD)
            and store.tighten(y ^ 1, store.bounds[x ^ 1] + offset, self.id, BACKWARD)
        )

    def equate_holes(self, x: View, y: View, offset: int) -> bool:
        return self._copy_holes(x, y, offset, FORWARD) and self._copy_holes(y, x, -offset, BACKWARD)

    def _copy_holes(self, x: View, y: View, offset: int, direction: int) -> bool:
        """Remove from `x` the single values that `y` has lost. Bounds take care of long gaps."""
        store = self.store
        if not store.has_holes(y):
            return True
        values = store.values
        table = store.role[y >> 1]
        high = store.max(y & ~1)
        for slot in range(values.seek(table, store.min(y & ~1)), values.end[table]):
            value = values.low[slot]
            if value >= high:
                break
            if store.bounds[values.boolean[slot] ^ 1] == 0:
                lost = -value if y & 1 else value
                if not store.remove(x, lost + offset, self.id, HOLE + direction):
                    return False
                store.work += 2
            store.work += 1
        return True

    def explain_equating(
        self, x: View, y: View, offset: int, tag: int, view: View, value: int
    ) -> None:
        if tag & BACKWARD:
            x, y, offset = y, x, -offset
        if tag & HOLE:
            self.because.not_equal(y, self.store.removed_value(x, view) - offset)
        elif view == x:
            self.because.at_least(y, value - offset)
        else:
            self.because.at_least(y ^ 1, value + offset)

    def can_equal(self, x: View, y: View, offset: int) -> bool:
        """False if the bounds are disjoint, or one side's only value is not in the other."""
        store = self.store
        low = store.bounds[y] + offset
        high = offset - store.bounds[y ^ 1]
        if low > -store.bounds[x ^ 1] or high < store.bounds[x]:
            return False
        if low == high:
            return store.contains(x, low)
        if store.bounds[x] == -store.bounds[x ^ 1]:
            return store.contains(y, store.bounds[x] - offset)
        return True

    def explain_cannot_equal(self, x: View, y: View, offset: int) -> None:
        because = self.because
        if because.min(y) + offset > because.max(x):
            self._explain_apart(x, y, offset)
        elif because.min(x) - offset > because.max(y):
            self._explain_apart(y, x, -offset)
        elif because.min(y) == because.max(y):
            because.equal(y, because.min(y))
            because.not_equal(x, because.min(y) + offset)
        else:
            because.equal(x, because.min(x))
            because.not_equal(y, because.min(x) - offset)

    def _explain_apart(self, x: View, y: View, offset: int) -> None:
        """`x` lies wholly below `y + offset`. Draw the line at a root bound, if one will do."""
        line = max(self.because.max(x), self.store.root_bounds[y] + offset - 1)
        if self.because.min(y) + offset > -self.store.root_bounds[x ^ 1]:
            line = -self.store.root_bounds[x ^ 1]
        self.because.at_most(x, line)
        self.because.at_least(y, line + 1 - offset)


class Equal(Equating):
    def __init__(self, engine: Engine, x: View, y: View, offset: int) -> None:
        Propagator.__init__(self, engine.because)
        self.x = x
        self.y = y
        self.offset = offset
        self.has_new_holes = True

    def notify(self, tag: int) -> bool:
        self.has_new_holes = True
        return True

    def propagate(self) -> bool:
        if not self.equate_bounds(self.x, self.y, self.offset):
            return False
        # Under a condition, holes that were made before it came true may need copying again.
        if not self.has_new_holes and self.condition == TRUE:
            return True
        self.has_new_holes = False
        return self.equate_holes(self.x, self.y, self.offset)

    def explain(self, tag: int, view: View, value: int) -> None:
        self.explain_equating(self.x, self.y, self.offset, tag, view, value)

    def explain_shift(self, tag: int, view: View) -> View:
        return NONE if tag & HOLE else view ^ self.x ^ self.y

    def is_violated(self) -> bool:
        return not self.can_equal(self.x, self.y, self.offset)

    def explain_violation(self) -> None:
        self.explain_cannot_equal(self.x, self.y, self.offset)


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
            return (
                store.remove(self.x, store.bounds[self.y] + self.offset, self.id, self.y)
                and self.retire()
            )
        if store.is_fixed(self.x):
            return (
                store.remove(self.y, store.bounds[self.x] - self.offset, self.id, self.x)
                and self.retire()
            )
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
        self.arena: Stack = engine.arena
        self.start: int = engine.arena.extend(
            [word for term in total.terms.items() for word in term]
        )
        self.end: int = engine.arena.size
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

    def explain_violation(self) -> None:
        self.explain(NONE, 0, 0)

    def explain(self, tag: int, view: View, value: int) -> None:
        for i in range(self.start, self.end, 2):
            if i != tag:
                self.because.equal(self.arena.at[i], self.store.min(self.arena.at[i]))


def _as_difference(total: Sum) -> tuple[View, View, int] | None:
    """`(x, y, offset)`, if `total = 0` says `x = y + offset`."""
    if len(total.terms) != 2:
        return None
    (x, first), (y, second) = total.terms.items()
    offset, rest = divmod(-total.constant, first)
    if abs(first) != abs(second) or rest or abs(offset) > LIMIT:
        return None
    return x, y ^ (first == second), offset


def post_zero(engine: Engine, total: Sum, condition: Literal) -> None:
    """If `condition` holds, `total = 0`."""
    if condition == FALSE:
        return
    if total.constant % total.divisor():
        engine.add_implication(condition, FALSE)
    elif len(total.terms) <= 1:
        engine.add_implication(condition, total.equals_zero())
    elif difference := _as_difference(total):
        x, y, offset = difference
        equal = Equal(engine, x, y, offset)
        engine.post(equal, condition)
        for side in (x, y):
            engine.watch_bounds(side, equal)
            engine.watch_holes(side, equal, HOLE)
    else:
        post_at_most_zero(engine, total, condition)
        post_at_most_zero(engine, total.negated(), condition)


def post_zero_on_domains(engine: Engine, total: Sum) -> None:
    """`total = 0`, to domain consistency where the domains are small."""
    post_zero(engine, total, TRUE)
    store = engine.store
    views = [x for _, x in sorted([(store.size(x), x) for x in total.terms])]
    if len(views) < 2 or _as_difference(total):
        return
    *others, widest = views
    if prod([store.size(x) for x in others]) > TABLE_LIMIT:
        return
    rows = []
    for values in product(*[store.domain(x) for x in others]):
        partial: Exact = sum([total.terms[x] * value for x, value in zip(views, values)])
        last, rest = divmod(-total.constant - partial, total.terms[widest])
        if not rest and abs(last) <= LIMIT:
            rows += [*values, last]
    post_table(engine, views, rows)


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
    if difference := _as_difference(total):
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
