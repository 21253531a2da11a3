"""The tasks of a scheduling constraint, seen forwards in time or in a mirror.

A task is taken to be as short and as thin as it can be, which only relaxes the constraint. In the
mirror (side 1) time runs backwards, so a rule that delays starts also brings them forward.
"""

from fzn_engine.arrays import Literal, View, flags, longs, longs_of
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator

Task = tuple[View, View, View, Literal]  # start, duration, demand, presence


class Tasks:
    """`read` takes a copy of the bounds. The other methods speak in that copy's terms."""

    def __init__(self, engine: Engine, tasks: list[Task]) -> None:
        self.store = engine.store
        self.because = engine.because
        self.count = len(tasks)
        self.starts = longs_of([task[0] for task in tasks])
        self.durations = longs_of([task[1] for task in tasks])
        self.demands = longs_of([task[2] for task in tasks])
        self.presences = longs_of([task[3] for task in tasks])
        self.side = 0
        self.earliest = longs(len(tasks))  # start
        self.latest = longs(len(tasks))  # start
        self.length = longs(len(tasks))
        self.height = longs(len(tasks))
        self.is_present = flags(len(tasks))

    def watch(self, engine: Engine, propagator: Propagator) -> None:
        for i in range(self.count):
            engine.watch_bounds(self.starts[i], propagator)
            engine.watch_lower(self.durations[i], propagator)
            engine.watch_lower(self.demands[i], propagator)
            engine.watch_literal(self.presences[i], propagator)

    def read(self, side: int) -> None:
        store = self.store
        self.side = side
        for i in range(self.count):
            self.length[i] = store.bounds[self.durations[i]]
            self.height[i] = store.bounds[self.demands[i]]
            self.earliest[i] = store.bounds[self.starts[i] ^ side] - side * self.length[i]
            self.latest[i] = -store.bounds[self.starts[i] ^ side ^ 1] - side * self.length[i]
            self.is_present[i] = store.is_true(self.presences[i])

    def earliest_end(self, i: int) -> int:
        return self.earliest[i] + self.length[i]

    def latest_end(self, i: int) -> int:
        return self.latest[i] + self.length[i]

    def because_of_size(self, i: int) -> None:
        self.because.at_least(self.durations[i], self.length[i])
        self.because.at_least(self.demands[i], self.height[i])
        if self.is_present[i]:
            self.because.true(self.presences[i])

    def because_starts_from(self, i: int, time: int) -> None:
        self.because.at_least(self.starts[i] ^ self.side, time + self.side * self.length[i])

    def because_starts_by(self, i: int, time: int) -> None:
        self.because.at_most(self.starts[i] ^ self.side, time + self.side * self.length[i])

    def because_lies_within(self, i: int, begin: int, end: int) -> None:
        self.because_of_size(i)
        self.because_starts_from(i, begin)
        self.because_starts_by(i, end - self.length[i])

    def delays(self, i: int, time: int) -> bool:
        """Whether starting from `time` would be news."""
        return time + self.side * self.length[i] > self.store.bounds[self.starts[i] ^ self.side]

    def delay(self, i: int, time: int, reason: int) -> bool:
        """Let a task start from `time`, for the premises just written."""
        bound = time + self.side * self.length[i]
        return self.store.tighten(self.starts[i] ^ self.side, bound, reason, self.because.record())
