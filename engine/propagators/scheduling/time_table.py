"""Time-tabling for `cumulative`: no task may stand where the others are sure to fill the resource.

A task surely runs from its latest start to its earliest end. These compulsory parts add up to a
profile. Building it takes n log n steps, and each task then walks the steps that it could touch.
An inference is explained at a single point in time where it can be, as that gives the most general
nogood.
"""

from fzn_engine.arrays import View, longs
from fzn_engine.core.constants import COSTLY, FOREVER, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.scheduling.tasks import Task, Tasks
from fzn_engine.propagators.sorting import Ordering

# The rules. A note holds a point in time, and a rule plus eight times a task.
PEAK = 0
LATER = 1
EARLIER = 2
SHORTER = 3
THINNER = 4
ABSENT = 5

# A task crosses an obstacle point by point if that takes at most so many steps, and else at once.
MOST_STEPS = 4


class TimeTable(Propagator):
    def __init__(self, engine: Engine, tasks: list[Task], capacity: View) -> None:
        Propagator.__init__(self, engine.because)
        self.tasks = Tasks(engine, tasks)
        self.capacity = capacity
        self.priority = COSTLY
        self.cost = 5 * len(tasks)
        self.explanation_cost = len(tasks)
        self.rises = Ordering(len(tasks))
        self.falls = Ordering(len(tasks))
        # The profile is `level[k]` high from `time[k]` to `time[k + 1]`.
        self.steps = 0
        self.time = longs(2 * len(tasks) + 2)
        self.level = longs(2 * len(tasks) + 2)
        self.peak = 0  # the highest step

    def propagate(self) -> bool:
        store = self.store
        tasks = self.tasks
        tasks.read(0)
        self._build_profile()
        highest = self.level[self.peak]
        if highest > store.min(self.capacity):
            middle = (self.time[self.peak] + self.time[self.peak + 1] - 1) >> 1
            if not self._set(self.capacity, highest, PEAK, 0, middle):
                return False
        spare = store.max(self.capacity) - highest
        for i in range(tasks.count):
            if store.max(tasks.demands[i]) > spare and not self._fit(i):
                return False
        return True

    def _is_compulsory(self, i: int) -> bool:
        return self.tasks.latest[i] < self.tasks.earliest_end(i) and self.tasks.is_present[i] != 0

    def _build_profile(self) -> None:
        """It stops at the first overload, which keeps the levels within 64 bits."""
        tasks = self.tasks
        for i in range(tasks.count):
            self.rises.keys[i] = tasks.latest[i]
            self.falls.keys[i] = tasks.earliest_end(i)
        self.rises.sort()
        self.falls.sort()
        self.time[0] = -FOREVER
        self.steps = 1
        self.peak = 0
        fallen: int = 0
        for rank in range(tasks.count):
            i = self.rises.at[rank]
            if not self._is_compulsory(i):
                continue
            fallen = self._fall_until(fallen, tasks.latest[i])
            self._add_step(tasks.latest[i], tasks.height[i])
            if self.level[self.steps - 1] > self.level[self.peak]:
                self.peak = self.steps - 1
                if self.level[self.peak] > self.store.max(self.capacity):
                    self.time[self.steps] = tasks.latest[i] + 1
                    return
        self._fall_until(fallen, FOREVER)
        self.time[self.steps] = FOREVER

    def _fall_until(self, rank: int, time: int) -> int:
        while rank < self.tasks.count and self.falls.keys[self.falls.at[rank]] <= time:
            i = self.falls.at[rank]
            if self._is_compulsory(i):
                self._add_step(self.falls.keys[i], -self.tasks.height[i])
            rank += 1
        return rank

    def _add_step(self, time: int, change: int) -> None:
        if self.time[self.steps - 1] < time:
            self.time[self.steps] = time
            self.level[self.steps] = self.level[self.steps - 1]
            self.steps += 1
        self.level[self.steps - 1] += change

    def _step_at(self, time: int) -> int:
        first: int = 0
        last = self.steps - 1
        while first < last:
            middle = (first + last + 1) >> 1
            if self.time[middle] <= time:
                first = middle
            else:
                last = middle - 1
        return first

    def _room(self, i: int, step: int) -> int:
        """What the other tasks leave of the resource."""
        tasks = self.tasks
        room = self.store.max(self.capacity) - self.level[step]
        is_own = tasks.is_present[i] and tasks.latest[i] <= self.time[step] < tasks.earliest_end(i)
        return room + tasks.height[i] if is_own else room

    def _set(self, view: View, value: int, rule: int, i: int, time: int) -> bool:
        return self.store.tighten(view, value, self.id, self.because.note(time, 8 * i + rule))

    def _fit(self, i: int) -> bool:
        store = self.store
        tasks = self.tasks
        store.spend(0)  # the walks below count their steps, but are too short to poll in
        if not tasks.is_present[i]:
            return store.is_false(tasks.presences[i]) or self._limit_demand(i)
        can_move = tasks.length[i] > 0 and tasks.earliest[i] < tasks.latest[i]
        if can_move and not (self._push_later(i) and self._push_earlier(i)):
            return False
        if store.max(tasks.durations[i]) > tasks.length[i] and not self._limit_duration(i):
            return False
        return store.max(tasks.demands[i]) == tasks.height[i] or self._limit_demand(i)

    def _push_later(self, i: int) -> bool:
        tasks = self.tasks
        length = tasks.length[i]
        start = tasks.earliest[i]
        step = self._step_at(start)
        while self.time[step] < start + length:
            self.store.work += 1
            end = self.time[step + 1]
            while start < end and self._room(i, step) < tasks.height[i]:
                point = min(end, start + length) - 1
                start = point + 1 if (end - point) // MOST_STEPS <= length else end
                if not self._set(tasks.starts[i], start, LATER, i, point):
                    return False
            step += 1
        return True

    def _push_earlier(self, i: int) -> bool:
        tasks = self.tasks
        length = tasks.length[i]
        start = tasks.latest[i]
        step = self._step_at(start + length - 1)
        while step >= 0 and self.time[step + 1] > start:
            self.store.work += 1
            begin = self.time[step]
            while start + length > begin and self._room(i, step) < tasks.height[i]:
                point = max(begin, start)
                start = (point if (point - begin) // MOST_STEPS <= length else begin) - length
                if not self._set(tasks.starts[i] ^ 1, -start, EARLIER, i, point):
                    return False
            step -= 1
        return True

    def _limit_duration(self, i: int) -> bool:
        """A task must end before the first obstacle after its latest start."""
        tasks = self.tasks
        longest = self.store.max(tasks.durations[i])
        step = self._step_at(tasks.latest[i])
        while max(self.time[step], tasks.latest[i]) < tasks.earliest[i] + longest:
            if self._room(i, step) < tasks.height[i]:
                point = max(self.time[step], tasks.latest[i])
                longest = point - tasks.earliest[i]
                return self._set(tasks.durations[i] ^ 1, -longest, SHORTER, i, point)
            step += 1
        return True

    def _limit_demand(self, i: int) -> bool:
        """A task must fit under the profile all along its compulsory part, or be absent."""
        store = self.store
        tasks = self.tasks
        if tasks.latest[i] >= tasks.earliest_end(i):
            return True
        step = tightest = self._step_at(tasks.latest[i])
        while self.time[step] < tasks.earliest_end(i):
            if self.level[step] > self.level[tightest]:
                tightest = step
            step += 1
        room = self._room(i, tightest)
        point = max(self.time[tightest], tasks.latest[i])
        if tasks.is_present[i]:
            demand = tasks.demands[i]
            return room >= store.max(demand) or self._set(demand ^ 1, -room, THINNER, i, point)
        if room >= tasks.height[i]:
            return True
        tag = self.because.note(point, 8 * i + ABSENT)
        return store.make_false(tasks.presences[i], self.id, tag)

    def explain(self, tag: int, view: View, value: int) -> None:
        because = self.because
        tasks = self.tasks
        point = self.store.recorded.at[tag]
        rule = self.store.recorded.at[tag + 1] & 7
        i = self.store.recorded.at[tag + 1] >> 3
        if rule == PEAK:
            self._explain_load(NONE, point, point, value)
            return
        first = last = point
        length = because.min(tasks.durations[i])
        if rule == SHORTER:
            length = 1 - value
        else:
            because.at_least(tasks.durations[i], length)
        height = 1 - value if rule == THINNER else because.min(tasks.demands[i])
        if rule != THINNER:
            because.at_least(tasks.demands[i], height)
        if rule != ABSENT:
            because.true(tasks.presences[i])
        if rule == EARLIER:
            first = min(point, length - value)
        else:
            because.at_least(tasks.starts[i], point - length + 1)
        if rule == LATER:
            last = max(point, value - 1)
        else:
            because.at_most(tasks.starts[i], point)
        load = self._explain_load(i, first, last, because.max(self.capacity) - height + 1)
        because.at_most(self.capacity, load + height - 1)

    def _explain_load(self, skipped: int, first: int, last: int, wanted: int) -> int:
        """Name tasks that run all through `first..last`, up to a use of `wanted`. Return it."""
        store = self.store
        because = self.because
        tasks = self.tasks
        load: int = 0
        store.spend(tasks.count)
        for j in range(tasks.count):
            if load >= wanted:
                break
            start = tasks.starts[j]
            if store.max(start) > first or j == skipped or because.max(start) > first:
                continue
            length = because.min(tasks.durations[j])
            if because.min(start) + length <= last or not because.held(tasks.presences[j]):
                continue
            height = min(because.min(tasks.demands[j]), wanted - load)
            if height > 0:
                load += height
                because.at_least(start, last - length + 1)
                because.at_most(start, first)
                because.at_least(tasks.durations[j], length)
                because.at_least(tasks.demands[j], height)
                because.true(tasks.presences[j])
        return load
