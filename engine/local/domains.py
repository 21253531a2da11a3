"""The values that local search may give each variable."""

from fzn_engine.arrays import Longs, ints, longs, longs_of
from fzn_engine.local.constants import SET_BITS, WIDEST
from fzn_engine.model.constants import CONSTANT_SET, FIRST_GLOBAL, MANY, NONE, SET, SET_OF_INTEGERS
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.model.ranges import union
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack


class Domains:
    """A set is a word whose bit 0 stands for `first_element`. Its `high` is its universe."""

    def __init__(self, model: Model, low: Longs, high: Longs) -> None:
        self.model = model
        self.low = longs_of(low)
        self.high = longs_of(high)
        # A domain with gaps is the pairs from `ranges[start[x]]` up to `ranges[start[x + 1]]`.
        self.start = ints(model.variable_count + 1)
        self.ranges = Stack()
        self.first_element = 0
        self.fits = True  # no set is too wide for a word
        self.universe = longs(model.variable_count)
        self._place_sets()
        self._fill()

    def _place_sets(self) -> None:
        model = self.model
        ends = []
        for x in range(model.variable_count):
            if model.sort.at[x] == SET_OF_INTEGERS:
                ends += [end for pair in model.ranges(x) for end in pair]
        for constraint in range(model.constraint_count if ends else 0):
            ends += self._constant_ends(constraint)
        if ends:
            self.first_element = min(ends)
            self.fits = max(ends) - min(ends) < SET_BITS

    def _constant_ends(self, constraint: int) -> list[int]:
        """Of the constant sets that are compared or combined with set variables."""
        model = self.model
        if model.kind.at[constraint] < FIRST_GLOBAL or model.kind.at[constraint] == KINDS["member"]:
            return []
        ends = []
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            if model.weight.at[i] & ~MANY == SET:
                word = model.operand.at[i]
                for x in model.array(word) if model.weight.at[i] & MANY else [word]:
                    ends += [end for pair in model.ranges(x) for end in pair]
        return ends

    def _fill(self) -> None:
        model = self.model
        for x in range(model.variable_count):
            if model.sort.at[x] >= SET_OF_INTEGERS:
                self.high[x] = self.universe[x] = self.word_of(model.ranges(x))
                self.low[x] = self.high[x] if model.sort.at[x] == CONSTANT_SET else 0
            else:
                self._narrow(x)
            self.start[x + 1] = self.ranges.size

    def _narrow(self, x: Variable) -> None:
        centre = max(self.low[x], min(self.high[x], 0))
        self.low[x] = max(self.low[x], centre - WIDEST)
        self.high[x] = min(self.high[x], centre + WIDEST)
        if self.model.shape.at[x] == NONE:
            return
        for low, high in self.model.ranges(x):
            if low <= self.high[x] and high >= self.low[x]:
                self.ranges.push(max(low, self.low[x]))
                self.ranges.push(min(high, self.high[x]))

    def word_of(self, elements: Ranges) -> int:
        word: int = 0
        first = self.first_element
        for low, high in elements:
            for element in range(max(low, first), min(high + 1, first + SET_BITS)):
                word |= 1 << (element - first)
        return word

    def elements(self, word: int) -> Ranges:
        bits = range(self.first_element, self.first_element + SET_BITS)
        return union([(v, v) for v in bits if word >> (v - self.first_element) & 1])

    def is_fixed(self, x: Variable) -> bool:
        return self.low[x] == self.high[x]

    def nearest(self, x: Variable, value: int) -> int:
        if self.universe[x]:
            return value & self.high[x] | self.low[x]
        value = max(self.low[x], min(self.high[x], value))
        if self.start[x] == self.start[x + 1]:
            return value
        value = max(
            self.ranges.at[self.start[x]], min(self.ranges.at[self.start[x + 1] - 1], value)
        )
        above = self.next_up(x, value)
        below = self.next_down(x, value)
        return below if value - below <= above - value else above

    def next_up(self, x: Variable, value: int) -> int:
        """The least value from this one on, if that is within the bounds."""
        if self.start[x] == self.start[x + 1]:
            return value
        place = self._range_reaching(x, value)
        return max(value, self.ranges.at[place])

    def next_down(self, x: Variable, value: int) -> int:
        if self.start[x] == self.start[x + 1]:
            return value
        place = self._range_reaching(x, value)
        is_in_gap = value < self.ranges.at[place] and place > self.start[x]
        return self.ranges.at[place - 1] if is_in_gap else value

    def _range_reaching(self, x: Variable, value: int) -> int:
        """The place of the first that does, or else of the last."""
        first = self.start[x] >> 1
        last = (self.start[x + 1] >> 1) - 1
        while first < last:
            middle = (first + last) >> 1
            if self.ranges.at[2 * middle + 1] < value:
                first = middle + 1
            else:
                last = middle
        return 2 * first

    def has(self, x: Variable, value: int) -> bool:
        return self.nearest(x, value) == value

    def any_other(self, x: Variable, value: int, randomness: Random) -> int:
        """It may be the same value after all, in a domain with gaps."""
        if self.universe[x]:
            return value ^ self._any_element(x, randomness)
        other = self.low[x] + randomness.below(self.high[x] - self.low[x])
        return self.nearest(x, other + 1 if other >= value else other)

    def _any_element(self, x: Variable, randomness: Random) -> int:
        one: int = 1
        while True:
            bit = one << randomness.below(SET_BITS)
            if bit & self.universe[x]:
                return bit
