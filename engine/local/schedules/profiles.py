"""How much of each resource is left, as a step function of time."""

from fzn_engine.arrays import longs
from fzn_engine.local.schedules.constants import LONG_AGO
from fzn_engine.local.schedules.layout import Layout


class RoomProfiles:
    """A resource's steps are `first[resource]:end[resource]`. One more marks the end of time."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.count: int = len(layout.schedule.resources)
        self.capacity = longs(self.count)
        self.first = longs(self.count + 1)
        self.end = longs(self.count)
        for use in range(layout.use_resource.size):
            self.first[layout.use_resource.at[use] + 1] += 2
        for resource in range(self.count):
            self.capacity[resource] = layout.schedule.resources[resource].capacity
            self.first[resource + 1] += self.first[resource] + 4
        self.time = longs(self.first[self.count])
        self.room = longs(self.first[self.count])

    def clear(self) -> None:
        for resource in range(self.count):
            step = self.first[resource]
            self.time[step] = 2 * LONG_AGO
            self.time[step + 1] = -2 * LONG_AGO
            self.room[step] = self.capacity[resource]
            self.end[resource] = step + 1

    def _step_at(self, resource: int, time: int) -> int:
        step = self.first[resource]
        count = self.end[resource] - step
        while count > 1:
            half = count >> 1
            step += half if self.time[step + half] <= time else 0
            count -= half
        return step

    def fit(self, use: int, time: int) -> int:
        """The earliest time from this one on, at which there is room for the whole use."""
        layout = self.layout
        demand = layout.use_demand.at[use]
        length = layout.use_length.at[use]
        first = step = self._step_at(layout.use_resource.at[use], time)
        while self.time[step] < time + length:
            time = self.time[step + 1] if self.room[step] < demand else time
            step += 1
        layout.work += 12 + 2 * (step - first)
        return time

    def take(self, use: int, time: int, sign: int) -> None:
        """A sign of -1 gives it back."""
        layout = self.layout
        resource = layout.use_resource.at[use]
        end = time + layout.use_length.at[use]
        first = step = self._split(resource, self._step_at(resource, time), time)
        while self.time[step] < end:
            if self.time[step + 1] > end:
                self._split(resource, step, end)
            self.room[step] -= sign * layout.use_demand.at[use]
            step += 1
        self._merge(resource, step)
        self._merge(resource, first)
        layout.work += 25 + self.end[resource] - first

    def _split(self, resource: int, step: int, time: int) -> int:
        if self.time[step] == time:
            return step
        self.end[resource] += 1
        for k in range(self.end[resource], step, -1):
            self.time[k] = self.time[k - 1]
            self.room[k] = self.room[k - 1]
        self.time[step + 1] = time
        return step + 1

    def _merge(self, resource: int, step: int) -> None:
        """So a machine that is never idle has one step, however many tasks it has."""
        if self.room[step] == self.room[step - 1]:
            for k in range(step, self.end[resource]):
                self.time[k] = self.time[k + 1]
                self.room[k] = self.room[k + 1]
            self.end[resource] -= 1
