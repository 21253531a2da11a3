"""Tasks and boxes: the violation is the area by which they overlap or overflow."""

from fzn_engine.local.constants import HUGE_VIOLATION
from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State
from fzn_engine.model.constants import NONE
from fzn_engine.stack import Stack


class CumulativeMeasure(Measure):
    """With `shift` 1, the arguments come after the presences."""

    def __init__(self, state: State, shift: int) -> None:
        Measure.__init__(self, state)
        self.shift = shift
        # Each constraint keeps its starts and ends in the order that they last had.
        self.first_event: dict[int, int] = {}
        self.events = Stack()

    def violation(self, constraint: int) -> int:
        presences = self.word(constraint, 0)
        starts = self.word(constraint, self.shift)
        durations = self.word(constraint, self.shift + 1)
        demands = self.word(constraint, self.shift + 2)
        capacity = self.value(constraint, self.shift + 3)
        first = self._sort_events(constraint, starts, durations)
        area = 1.0 if capacity < 0 and self.length(starts) else 0.0
        load: int = 0
        before: int = 0
        for i in range(first, first + 2 * self.length(starts)):
            event = self.events.at[i]
            time = self._time(starts, durations, event)
            if load > capacity >= 0:
                area += float(load - capacity) * (time - before)
            before = time
            demand = self.value_at(demands, event >> 1)
            area += 1 if demand < 0 or self.value_at(durations, event >> 1) < 0 else 0
            if not self.shift or self.state.is_true(self.item(presences, event >> 1)):
                load += -demand if event & 1 else demand
        return int(min(area, HUGE_VIOLATION))

    def _time(self, starts: int, durations: int, event: int) -> int:
        start = self.value_at(starts, event >> 1)
        return start + self.value_at(durations, event >> 1) if event & 1 else start

    def _sort_events(self, constraint: int, starts: int, durations: int) -> int:
        count = 2 * self.length(starts)
        first: int = self.first_event.get(constraint, NONE)
        if first == NONE:
            first = self.first_event[constraint] = self.events.extend(list(range(count)))
        events = self.events
        for i in range(first + 1, first + count):
            self.poll_at(i - first)
            event = events.at[i]
            time = self._time(starts, durations, event)
            k = i
            while k > first and self._time(starts, durations, events.at[k - 1]) > time:
                events.at[k] = events.at[k - 1]
                k -= 1
            events.at[k] = event
            self.state.work += 1 + ((i - k) >> 1)
        return first


class DisjunctiveMeasure(Measure):
    """Two that overlap violate it by the least shift that would part them."""

    def __init__(self, state: State, is_strict: bool) -> None:
        Measure.__init__(self, state)
        self.is_strict = is_strict
        self.spans = Stack()

    def violation(self, constraint: int) -> int:
        starts = self.word(constraint, 1)
        spans = self.spans
        spans.size = 0
        violation: int = 0
        for i in range(self.length(starts)):
            self.poll_at(i)
            start = self.value_at(starts, i)
            duration = self.value_at(self.word(constraint, 2), i)
            violation += 1 if duration < 0 else 0
            is_present = self.state.is_true(self.item(self.word(constraint, 0), i))
            if is_present and (duration or self.is_strict):
                for k in range(0, spans.size, 2):
                    overlap = min(start + duration - spans.at[k], spans.at[k + 1] - start)
                    violation = min(HUGE_VIOLATION, violation + max(0, overlap))
                spans.push(start)
                spans.push(start + duration)
        self.state.work += self.length(starts) + (spans.size * spans.size >> 6)
        return violation


class BoxesMeasure(Measure):
    def __init__(self, state: State, is_strict: bool) -> None:
        Measure.__init__(self, state)
        self.is_strict = is_strict

    def violation(self, constraint: int) -> int:
        count = self.length(self.word(constraint, 0))
        violation: int = 0
        self.state.work += count * count >> 1
        for i in range(count):
            self.poll_at(i)
            for k in range(i if self._counts(constraint, i) else 0):
                overlap = self._overlap(constraint, 0, i, k)
                if overlap > 0 and self._counts(constraint, k):
                    overlap = min(overlap, self._overlap(constraint, 1, i, k))
                    violation = min(HUGE_VIOLATION, violation + max(0, overlap))
        return violation

    def _counts(self, constraint: int, i: int) -> bool:
        width = self.value_at(self.word(constraint, 2), i)
        return self.is_strict or (width != 0 and self.value_at(self.word(constraint, 3), i) != 0)

    def _overlap(self, constraint: int, axis: int, i: int, k: int) -> int:
        places = self.word(constraint, axis)
        sizes = self.word(constraint, axis + 2)
        ahead = self.value_at(places, i) - self.value_at(places, k)
        return min(self.value_at(sizes, i) + ahead, self.value_at(sizes, k) - ahead)
