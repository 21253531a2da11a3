"""Tasks and boxes. One that does not fit says how far it must move."""

from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.constants import FARTHEST
from fzn_engine.local.construction.filters.filter import Filter
from fzn_engine.model.constants import NONE
from fzn_engine.model.kinds import RECORDS

# A step of a profile has these cells. It lasts until the time of the next.
TIME = 0
LEVEL = 1
NEXT = 2
STEP = 3
TASK = 1 + 2 * STEP  # whether it is placed, and the two steps that it may add


class ProfileFilter(Filter):
    """The use of a resource by the tasks that are wholly fixed, as a linked list of steps."""

    def __init__(self, box: Box, kind: int) -> None:
        Filter.__init__(self, box)
        names = list(RECORDS[kind].roles)
        self.starts: int = names.index("starts")
        self.has_presences: bool = "presences" in names
        self.has_demands: bool = "demands" in names

    def subscribe(self, constraint: int) -> None:
        self.reserve(constraint, 2 * STEP + TASK * self.length(self.word(constraint, self.starts)))
        cells = self.box.cells
        first = self.box.extra[constraint]
        cells.at[first + TIME] = -FARTHEST
        cells.at[first + NEXT] = first + STEP
        cells.at[first + STEP + TIME] = FARTHEST
        cells.at[first + STEP + LEVEL] = NONE
        for argument in range(self.starts + (3 if self.has_demands else 2)):
            self.hear_of(constraint, argument)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        start = self.item(self.word(constraint, self.starts), place)
        duration = self.item(self.word(constraint, self.starts + 1), place)
        own = box.extra[constraint] + 2 * STEP + TASK * place
        if not (box.is_fixed(start) and box.is_fixed(duration)) or box.cells.at[own]:
            return True
        if self.has_presences and not box.is_true(self.item(self.word(constraint, 0), place)):
            return True
        demand: int = 1
        capacity: int = 1
        if self.has_demands:
            x = self.item(self.word(constraint, self.starts + 2), place)
            demand = box.low(x) if box.is_fixed(x) else 0
            capacity = box.high(self.word(constraint, self.starts + 3))
        if demand <= 0 or box.low(duration) <= 0:
            return True
        begin = box.low(start)
        step = self._step_at(box.extra[constraint], begin)
        fit = self._earliest(step, begin, box.low(duration), capacity - demand)
        if fit != begin:
            if box.is_backward:
                fit = self._latest(constraint, begin, box.low(duration), capacity - demand)
            box.delay = abs(fit - begin)
            return False
        box.write(own, 1)
        peak = self._occupy(step, own + 1, begin, begin + box.low(duration), demand)
        if not self.has_demands:
            return True
        return box.confine(self.word(constraint, self.starts + 3), peak, FARTHEST)

    def _step_at(self, step: int, time: int) -> int:
        """The last that begins before a time."""
        cells = self.box.cells
        passed: int = 0
        while cells.at[cells.at[step + NEXT] + TIME] < time:
            step = cells.at[step + NEXT]
            passed += 1
        self.box.work += passed >> 2
        return step

    def _earliest(self, step: int, begin: int, length: int, room: int) -> int:
        cells = self.box.cells
        while cells.at[step + TIME] < begin + length and begin < FARTHEST:
            self.box.work += 1
            if cells.at[step + LEVEL] > room:
                begin = max(begin, cells.at[cells.at[step + NEXT] + TIME])
            step = cells.at[step + NEXT]
        return begin

    def _latest(self, constraint: int, begin: int, length: int, room: int) -> int:
        cells = self.box.cells
        step = self.box.extra[constraint]
        latest = free_from = -FARTHEST
        while free_from <= begin and cells.at[step + TIME] < FARTHEST:
            self.box.work += 1
            following = cells.at[step + NEXT]
            if cells.at[step + LEVEL] > room:
                free_from = cells.at[following + TIME]
            elif cells.at[following + TIME] - length >= free_from:
                latest = min(begin, cells.at[following + TIME] - length)
            step = following
        return latest

    def _occupy(self, before: int, spare: int, begin: int, end: int, demand: int) -> int:
        """Return the highest level that it reaches."""
        box = self.box
        cells = box.cells
        step = self._split(before, spare, begin)
        peak: int = 0
        last = step
        while cells.at[step + TIME] < end:
            if cells.at[cells.at[step + NEXT] + TIME] > end:
                self._split(step, spare + STEP, end)
            peak = max(peak, box.add(step + LEVEL, demand))
            last = step
            step = cells.at[step + NEXT]
        self._join(last)
        self._join(before)
        return peak

    def _split(self, step: int, spare: int, time: int) -> int:
        """Let the next step begin at a time, and return it."""
        box = self.box
        following = box.cells.at[step + NEXT]
        if box.cells.at[following + TIME] == time:
            return following
        box.write(spare + TIME, time)
        box.write(spare + LEVEL, box.cells.at[step + LEVEL])
        box.write(spare + NEXT, following)
        box.write(step + NEXT, spare)
        return spare

    def _join(self, step: int) -> None:
        """Steps of one level become one, which keeps a full resource's profile short."""
        cells = self.box.cells
        following = cells.at[step + NEXT]
        if cells.at[following + LEVEL] == cells.at[step + LEVEL]:
            self.box.write(step + NEXT, cells.at[following + NEXT])


class BoxesFilter(Filter):
    """Its cells list the boxes that are wholly fixed."""

    def subscribe(self, constraint: int) -> None:
        self.reserve(constraint, 2 * self.length(self.word(constraint, 0)))
        Filter.subscribe(self, constraint)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        listed = box.extra[constraint]
        is_placed = listed + self.length(self.word(constraint, 0)) + place
        for side in range(4):
            if not box.is_fixed(self.item(self.word(constraint, side), place)):
                return True
        if box.cells.at[is_placed]:
            return True
        axis = 0 if self.item(self.word(constraint, 0), place) == box.moving else 1
        delay: int = 0
        while self._shift(constraint, place, axis, delay) != delay:
            delay = self._shift(constraint, place, axis, delay)
        if delay:
            box.delay = abs(delay)
            return False
        box.write(is_placed, 1)
        box.write(listed + box.add(box.own(constraint), 1) - 1, place)
        return True

    def _shift(self, constraint: int, i: int, axis: int, delay: int) -> int:
        """Move a box along an axis, past each placed one that it meets, in one pass over them."""
        box = self.box
        count = box.cells.at[box.own(constraint)]
        along = self.word(constraint, axis)
        across = self.word(constraint, 1 - axis)
        lengths = self.word(constraint, 2 + axis)
        widths = self.word(constraint, 3 - axis)
        box.work += count >> 1
        for place in range(box.extra[constraint], box.extra[constraint] + count):
            k = box.cells.at[place]
            aside = self.value_at(across, k) - self.value_at(across, i)
            if -self.value_at(widths, k) < aside < self.value_at(widths, i):
                ahead = self.value_at(along, k) - self.value_at(along, i)
                if -self.value_at(lengths, k) < ahead - delay < self.value_at(lengths, i):
                    past = ahead + self.value_at(lengths, k)
                    delay = ahead - self.value_at(lengths, i) if box.is_backward else past
        return delay
