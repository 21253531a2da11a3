"""Arithmetic, extremes, elements and tables."""

from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.constants import FARTHEST
from fzn_engine.local.construction.filters.filter import Filter
from fzn_engine.model.constants import CONSTANT_SET
from fzn_engine.model.ranges import contains


class AbsoluteFilter(Filter):
    def on_change(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        x = self.word(constraint, 0)
        result = self.word(constraint, 1)
        least = max(0, box.low(x), -box.high(x))
        if not box.confine(result, least, max(box.high(x), -box.low(x))):
            return False
        return box.confine(x, -box.high(result), box.high(result))


class ProductFilter(Filter):
    def on_change(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        x = self.word(constraint, 0)
        y = self.word(constraint, 1)
        low: int = FARTHEST
        high: int = -FARTHEST
        for corner in range(4):
            a = box.high(x) if corner & 1 else box.low(x)
            b = box.high(y) if corner & 2 else box.low(y)
            if abs(float(a) * float(b)) > FARTHEST:
                return True
            low = min(low, a * b)
            high = max(high, a * b)
        return box.confine(self.word(constraint, 2), low, high)


class DivisionFilter(Filter):
    def __init__(self, box: Box, wants_remainder: bool) -> None:
        Filter.__init__(self, box)
        self.wants_remainder = wants_remainder

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        if not (box.is_fixed(self.word(constraint, 0)) and box.is_fixed(self.word(constraint, 1))):
            return True
        x = box.low(self.word(constraint, 0))
        y = box.low(self.word(constraint, 1))
        if y == 0:
            return False
        quotient: int = abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)
        result = x - quotient * y if self.wants_remainder else quotient
        return self.fix(self.word(constraint, 2), result)


class ExtremeFilter(Filter):
    """The greatest, or with a `side` of 1 the least."""

    def __init__(self, box: Box, side: int) -> None:
        Filter.__init__(self, box)
        self.side = side

    def _raise(self, view: int, value: int) -> bool:
        if view & 1:
            return self.box.confine(view >> 1, -FARTHEST, -value)
        return self.box.confine(view >> 1, value, FARTHEST)

    def on_change(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        result = 2 * self.word(constraint, 0) + self.side
        xs = self.word(constraint, 1)
        if argument:
            return self._raise(result, box.cells.at[2 * self.item(xs, place) + self.side])
        # The second cell is how far the result's other bound had come when it was last passed on.
        limit = box.cells.at[result ^ 1]
        if box.cells.at[box.own(constraint) + 1] == limit + FARTHEST:
            return True
        box.write(box.own(constraint) + 1, limit + FARTHEST)
        box.work += self.length(xs) >> 1
        for i in range(self.length(xs)):
            if not self._raise(2 * self.item(xs, i) + 1 - self.side, limit):
                return False
        return True

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        xs = self.word(constraint, 1)
        if not argument or box.add(box.own(constraint), 1) < self.length(xs):
            return True
        extreme: int = -FARTHEST
        box.work += self.length(xs) >> 2
        for i in range(self.length(xs)):
            extreme = max(extreme, box.cells.at[2 * self.item(xs, i) + self.side])
        return self.fix(self.word(constraint, 0), -extreme if self.side else extreme)


class LookupFilter(Filter):
    def subscribe(self, constraint: int) -> None:
        self.hear_of(constraint, 0)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        index = self.box.low(self.word(constraint, 0))
        array = self.word(constraint, 1)
        if not 1 <= index <= self.length(array):
            return False
        return self.fix(self.word(constraint, 2), self.item(array, index - 1))


class ElementFilter(Filter):
    """It watches only the variable that the index has chosen."""

    def subscribe(self, constraint: int) -> None:
        self.hear_of(constraint, 0)
        self.hear_of(constraint, 2)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        index = self.box.low(self.word(constraint, 0))
        if argument == 0 and 1 <= index <= self.length(self.word(constraint, 1)):
            self.box.watch(self.item(self.word(constraint, 1), index - 1), constraint)
        return True

    def on_change(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        index = self.word(constraint, 0)
        if not box.is_fixed(index):
            return True
        if not 1 <= box.low(index) <= self.length(self.word(constraint, 1)):
            return False
        x = self.item(self.word(constraint, 1), box.low(index) - 1)
        result = self.word(constraint, 2)
        if not box.confine(result, box.low(x), box.high(x)):
            return False
        return box.confine(x, box.low(result), box.high(result))


class TableFilter(Filter):
    """Some row must lie within the bounds."""

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        xs = self.word(constraint, 0)
        cells = self.word(constraint, 1)
        width = self.length(xs)
        for row in range(self.length(cells) // width):
            box.work += 1
            i: int = 0
            while i < width and self._allows(self.item(xs, i), self.item(cells, row * width + i)):
                i += 1
            if i == width:
                return True
        return False

    def _allows(self, x: int, value: int) -> bool:
        return self.box.low(x) <= value <= self.box.high(x)


class MemberFilter(Filter):
    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        model = self.model
        members = self.word(constraint, 1)
        if model.sort.at[members] != CONSTANT_SET:
            return True
        self.box.work += 5
        holds: bool = contains(model.ranges(members), self.box.low(self.word(constraint, 0)))
        return self.box.deny(model.unless.at[constraint] if holds else model.when.at[constraint])
