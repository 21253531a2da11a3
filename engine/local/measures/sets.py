"""Constraints on sets, which are words of bits here."""

from fzn_engine.local.constants import SET_BITS
from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State
from fzn_engine.model.constants import CONSTANT_SET


def _count_bits(word: int) -> int:
    count: int = 0
    while word:
        word &= word - 1
        count += 1
    return count


class SetSizeMeasure(Measure):
    def violation(self, constraint: int) -> int:
        return self.offer(constraint, 1, _count_bits(self.value(constraint, 0)))


class SetOperationMeasure(Measure):
    """The flags say which elements are in the result: of the first only, the second only, both."""

    def __init__(self, state: State, first: bool, second: bool, both: bool) -> None:
        Measure.__init__(self, state)
        self.first = first
        self.second = second
        self.both = both

    def violation(self, constraint: int) -> int:
        a = self.value(constraint, 0)
        b = self.value(constraint, 1)
        word = (a & ~b if self.first else 0) | (b & ~a if self.second else 0)
        word |= a & b if self.both else 0
        self.offer(constraint, 2, word)
        return _count_bits(word ^ self.value(constraint, 2))


class SetElementMeasure(Measure):
    def violation(self, constraint: int) -> int:
        index = self.value(constraint, 0)
        sets = self.word(constraint, 1)
        if not 1 <= index <= self.length(sets):
            return 1
        self.offer(constraint, 2, self.value_at(sets, index - 1))
        return _count_bits(self.value_at(sets, index - 1) ^ self.value(constraint, 2))


# For these the violation is that of the relation, and the evaluator sees to the conditions.


class MemberMeasure(Measure):
    def violation(self, constraint: int) -> int:
        value = self.value(constraint, 0)
        if self.model.sort.at[self.word(constraint, 1)] == CONSTANT_SET:
            return 0 if self.is_element(self.word(constraint, 1), value) else 1
        bit = value - self.state.domains.first_element
        return 0 if 0 <= bit < SET_BITS and self.value(constraint, 1) >> bit & 1 else 1


class SameSetMeasure(Measure):
    def violation(self, constraint: int) -> int:
        return _count_bits(self.value(constraint, 0) ^ self.value(constraint, 1))


class SubsetMeasure(Measure):
    def violation(self, constraint: int) -> int:
        return _count_bits(self.value(constraint, 0) & ~self.value(constraint, 1))


class SetOrderMeasure(Measure):
    """Sets compare as the lists of their elements."""

    def violation(self, constraint: int) -> int:
        a = self.value(constraint, 0)
        b = self.value(constraint, 1)
        differing = a ^ b
        lowest = differing & -differing
        is_later = b < lowest if a & lowest else a >= lowest
        return 1 if differing and is_later else 0
