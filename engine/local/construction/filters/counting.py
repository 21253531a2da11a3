"""Constraints on how often values occur. Each counts the variables that are fixed."""

from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.constants import FARTHEST
from fzn_engine.local.construction.filters.filter import Filter
from fzn_engine.local.wiring import TALLIES
from fzn_engine.model.constants import NONE
from fzn_engine.model.ranges import contains


class TallyFilter(Filter):
    """It has a cell for each value. By itself, it lets none be taken twice."""

    def __init__(self, box: Box, kind: int) -> None:
        Filter.__init__(self, box)
        self.wiring = box.wiring
        self.counted: int = TALLIES[kind][0]
        self.weighed: int = TALLIES[kind][1]

    def subscribe(self, constraint: int) -> None:
        wiring = self.wiring
        if wiring.tally[constraint] != NONE:
            self.reserve(constraint, wiring.most[constraint] - wiring.least[constraint] + 1)
            self.hear_of(constraint, self.counted)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        value = self.value_at(self.word(constraint, argument), place)
        weight: int = 1
        if self.weighed != NONE:
            weight = self.item(self.word(constraint, self.weighed), place)
        box.add(box.own(constraint), 1)
        cell = box.extra[constraint] + value - self.wiring.least[constraint]
        return self.allows(constraint, value, box.add(cell, weight))

    def allows(self, constraint: int, value: int, load: int) -> bool:
        return load <= 1

    def tally(self, constraint: int, value: int) -> int:
        least = self.wiring.least[constraint]
        if least <= value <= self.wiring.most[constraint]:
            return self.box.cells.at[self.box.extra[constraint] + value - least]
        return 0

    def open_count(self, constraint: int) -> int:
        fixed = self.box.cells.at[self.box.own(constraint)]
        return self.length(self.word(constraint, self.counted)) - fixed


class DistinctExceptFilter(TallyFilter):
    def allows(self, constraint: int, value: int, load: int) -> bool:
        return load <= 1 or contains(self.model.ranges(self.word(constraint, 1)), value)


class ValueCountFilter(TallyFilter):
    def allows(self, constraint: int, value: int, load: int) -> bool:
        box = self.box
        count = box.add(box.own(constraint) + 1, 1 if load == 1 else 0)
        return box.confine(self.word(constraint, 0), count, count + self.open_count(constraint))


class CardinalityFilter(TallyFilter):
    """The variables that are left must be able to make up what the counts lack."""

    def allows(self, constraint: int, value: int, load: int) -> bool:
        box = self.box
        cover = self.word(constraint, 1)
        counts = self.word(constraint, 2)
        is_bounded = self.model.length(constraint) == 5
        is_covered = self.word(constraint, self.model.length(constraint) - 1) == 0
        left = self.open_count(constraint)
        lacking: int = 0
        box.work += self.length(cover) >> 1
        for i in range(self.length(cover)):
            count = self.tally(constraint, self.item(cover, i))
            is_covered = is_covered or self.item(cover, i) == value
            if is_bounded and count > self.item(self.word(constraint, 3), i):
                return False
            if not is_bounded and not box.confine(self.item(counts, i), count, count + left):
                return False
            least = self.item(counts, i) if is_bounded else self.value_at(counts, i)
            lacking += max(0, least - count)
        return is_covered and lacking <= left


class PackingFilter(TallyFilter):
    def allows(self, constraint: int, value: int, load: int) -> bool:
        return load <= self.word(constraint, 0)


class CapacitiesFilter(TallyFilter):
    def allows(self, constraint: int, value: int, load: int) -> bool:
        capacities = self.word(constraint, 0)
        place = value - self.word(constraint, 1)
        return 0 <= place < self.length(capacities) and load <= self.item(capacities, place)


class LoadsFilter(TallyFilter):
    def allows(self, constraint: int, value: int, load: int) -> bool:
        loads = self.word(constraint, 0)
        first = self.word(constraint, 1)
        if not 0 <= value - first < self.length(loads):
            return False
        if self.open_count(constraint):
            return self.box.confine(self.item(loads, value - first), load, FARTHEST)
        for place in range(self.length(loads)):
            if not self.fix(self.item(loads, place), self.tally(constraint, first + place)):
                return False
        return True


class CountFilter(Filter):
    """The count is at least the occurrences with a sign of 1, at most with -1, and both with 0."""

    def __init__(self, box: Box, sign: int) -> None:
        Filter.__init__(self, box)
        self.sign = sign

    def subscribe(self, constraint: int) -> None:
        if self.box.is_fixed(self.word(constraint, 1)):
            self.hear_of(constraint, 0)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        xs = self.word(constraint, 0)
        matches = self.value_at(xs, place) == box.low(self.word(constraint, 1))
        box.add(box.own(constraint) + (0 if matches else 1), 1)
        margin = self.word(constraint, 3) if self.sign else 0
        least = box.cells.at[box.own(constraint)] + margin
        most = self.length(xs) - box.cells.at[box.own(constraint) + 1] - margin
        low = least if self.sign >= 0 else -FARTHEST
        return box.confine(self.word(constraint, 2), low, most if self.sign <= 0 else FARTHEST)
