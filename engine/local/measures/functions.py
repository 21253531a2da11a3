"""Arithmetic, extremes and elements: each gives one variable from the others."""

from fzn_engine.local.constants import HUGE_VIOLATION
from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State
from fzn_engine.model.constants import LIMIT, NONE
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random


class AbsoluteMeasure(Measure):
    def violation(self, constraint: int) -> int:
        return self.offer(constraint, 1, abs(self.value(constraint, 0)))


class ProductMeasure(Measure):
    def violation(self, constraint: int) -> int:
        x = self.value(constraint, 0)
        y = self.value(constraint, 1)
        if abs(float(x) * float(y)) > 1.5 * LIMIT:
            return HUGE_VIOLATION
        return self.offer(constraint, 2, x * y)


class DivisionMeasure(Measure):
    def __init__(self, state: State, wants_remainder: bool) -> None:
        Measure.__init__(self, state)
        self.wants_remainder = wants_remainder

    def violation(self, constraint: int) -> int:
        x = self.value(constraint, 0)
        y = self.value(constraint, 1)
        if y == 0:
            return 1
        quotient: int = abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)
        return self.offer(constraint, 2, x - quotient * y if self.wants_remainder else quotient)


class ExtremeMeasure(Measure):
    """The greatest of `sign * x`, or with `wants_place` where that first stands."""

    def __init__(self, state: State, sign: int, wants_place: bool) -> None:
        Measure.__init__(self, state)
        self.sign = sign
        self.wants_place = wants_place

    def _place(self, xs: int, start: int) -> int:
        best = start
        self.state.work += self.length(xs) >> 2
        for i in range(self.length(xs)):
            if self.sign * self.value_at(xs, i) > self.sign * self.value_at(xs, best):
                best = i
        return best

    def violation(self, constraint: int) -> int:
        xs = self.word(constraint, 0 if self.wants_place else 1)
        if not self.length(xs):
            return 1
        if self.wants_place:
            return self.offer(constraint, 2, self.word(constraint, 1) + self._place(xs, 0))
        return self.offer(constraint, 0, self.value_at(xs, self._place(xs, 0)))

    def suspect(self, constraint: int, randomness: Random) -> Variable:
        xs = self.word(constraint, 0 if self.wants_place else 1)
        if not self.length(xs) or not randomness.below(4):
            return NONE
        return self.item(xs, self._place(xs, randomness.below(self.length(xs))))


class ElementMeasure(Measure):
    def __init__(self, state: State, is_constant: bool) -> None:
        Measure.__init__(self, state)
        self.is_constant = is_constant

    def violation(self, constraint: int) -> int:
        index = self.value(constraint, 0)
        array = self.word(constraint, 1)
        if not 1 <= index <= self.length(array):
            return max(1 - index, index - self.length(array))
        item = self.item(array, index - 1)
        return self.offer(constraint, 2, item if self.is_constant else self.state.cells[item])

    def suspect(self, constraint: int, randomness: Random) -> Variable:
        index = self.value(constraint, 0)
        array = self.word(constraint, 1)
        choice = randomness.below(3)
        if choice == 0 and not self.is_constant and 1 <= index <= self.length(array):
            return self.item(array, index - 1)
        result = self.word(constraint, 2)
        if choice == 1 and self.state.definer[result] != constraint:
            return result
        return self.word(constraint, 0)
