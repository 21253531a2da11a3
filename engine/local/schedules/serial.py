"""List scheduling: each task in turn goes to the earliest time at which it fits."""

from fzn_engine.arrays import Longs, flags, longs
from fzn_engine.local.schedules.constants import AFTER, BACK, BEFORE, BREACH, LONG_AGO
from fzn_engine.local.schedules.layout import Layout
from fzn_engine.local.schedules.profiles import RoomProfiles
from fzn_engine.local.schedules.ranking import TaskRanking
from fzn_engine.local.schedules.setups import Setups
from fzn_engine.model.constants import NONE
from fzn_engine.stack import Stack

RETRIES = 20  # for maximal lags, the points are placed so many times each, at most


class SerialScheme:
    """Write `ranking.keys` and `is_free`, call `run`, and read `start`."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.ranking = TaskRanking(layout)
        self.profiles = RoomProfiles(layout)
        self.setups = Setups(layout)
        self.start = longs(layout.count)
        self.release = longs(layout.count)
        self.is_free = flags(layout.count)  # to take the mode in which it ends first
        self.thrift = 0.0  # how much a longer mode counts against it, beside its end
        self.is_backward = False  # then time is mirrored, and so are `start` and `release`
        self.is_pinned = flags(layout.count)
        self.pinned = Stack()  # tasks with only one time, such as the breaks of a calendar
        # On machines with setups, tasks go only after the others. Each use names the last one.
        self.last_use = longs(self.profiles.count)
        self.earlier_use = longs(layout.use_resource.size)
        self.use_end = longs(layout.use_resource.size)
        for point in range(layout.count):
            mode = layout.mode[point]
            is_fixed = layout.low.at[mode] == layout.high.at[mode] and not layout.choice[point]
            if is_fixed and layout.length.at[mode]:
                self.is_pinned[point] = True
                self.pinned.push(point)
        self.has_back_arcs: bool = len(layout.schedule.back_arcs) > 0
        self.can_mirror: bool = not (self.has_back_arcs or self.setups.has_any or layout.holes.size)

    def run(self) -> float:
        """Return the cost."""
        self.is_backward = False
        for point in range(self.layout.count):
            self.release[point] = LONG_AGO
        self._place_all()
        return self.layout.cost(self.start)

    def justify(self) -> float:
        """Push all late, at no cost, and then early in the new order. That closes gaps."""
        layout = self.layout
        for point in range(layout.count):
            self.ranking.keys[point] = -self.start[point] - layout.length.at[layout.mode[point]]
            self.release[point] = LONG_AGO
        for k in range(layout.costed.size):
            self.release[layout.costed.at[k]] = -self.start[layout.costed.at[k]]
        self.is_backward = True
        self._place_all()
        for point in range(layout.count):
            self.ranking.keys[point] = -self.start[point]
        return self.run()

    def follow(self, starts: Longs) -> None:
        """Let the keys be these."""
        for point in range(self.layout.count):
            self.ranking.keys[point] = starts[point]

    def _place_all(self) -> None:
        layout = self.layout
        self.ranking.sort(self.is_backward)
        self._clear()
        budget = RETRIES * layout.count
        place: int = 0
        while place < layout.count:
            point = self.ranking.order[place]
            self._place(point)
            place += 1
            budget -= 1
            if self.has_back_arcs and budget > 0:
                place = self._pull_along(point, place)
            layout.spend(10)

    def _clear(self) -> None:
        layout = self.layout
        self.profiles.clear()
        for resource in range(self.profiles.count):
            self.last_use[resource] = NONE
        for point in range(layout.count):
            self.start[point] = LONG_AGO
        for k in range(self.pinned.size):
            low = layout.low.at[layout.mode[self.pinned.at[k]]]
            self._occupy(self.pinned.at[k], -low if self.is_backward else low, 1)

    def _place(self, point: int) -> None:
        if self.is_free[point]:
            self.is_free[point] = False
            self._choose_mode(point)
        self.start[point] = self._ready(point)
        if not self.is_pinned[point]:
            self.start[point] = self._fit(self.layout.mode[point], self.start[point])
            self._occupy(point, self.start[point], 1)

    def _choose_mode(self, point: int) -> None:
        layout = self.layout
        choice = layout.choice[point]
        best = layout.pick[choice]
        least: float = BREACH * BREACH
        for k in range(layout.allowed.start[choice], layout.allowed.start[choice + 1]):
            layout.choose(choice, layout.allowed.item[k])
            mode = layout.mode[point]
            time = self._fit(mode, self._ready(point))
            score = time + (1 + self.thrift) * layout.length.at[mode]
            score += 1e12 * (layout.overspent + layout.lateness(point, time))
            if score < least:
                best = layout.pick[choice]
                least = score
        layout.choose(choice, best)

    def _ready(self, point: int) -> int:
        layout = self.layout
        mode = layout.mode[point]
        if self.is_backward:
            time = max(-layout.high.at[mode], layout.reach(4 * point + AFTER, self.start))
        else:
            time = max(layout.low.at[mode], layout.reach(4 * point + BEFORE, self.start))
        if self.has_back_arcs:
            time = max(time, layout.reach(4 * point + BACK + BEFORE, self.start))
        return max(time, self.release[point])

    def _fit(self, mode: int, time: int) -> int:
        """Go round its uses until all agree."""
        layout = self.layout
        first = layout.first_use.at[mode]
        count = layout.first_use.at[mode + 1] - first
        for use in range(first, first + count if self.setups.has_any else first):
            time = self._after_setups(use, time)
        time = self._outside_holes(mode, time)
        use = first
        agreed: int = 0
        while agreed < count:
            shift = layout.use_length.at[use] if self.is_backward else 0
            fitting = self.profiles.fit(use, time - shift) + shift
            agreed += 1
            if fitting > time:
                time = self._outside_holes(mode, fitting)
                agreed = 1 if time == fitting else 0
            use = use + 1 if use + 1 < first + count else first
        return time

    def _outside_holes(self, mode: int, time: int) -> int:
        layout = self.layout
        for k in range(layout.first_hole.at[mode], layout.first_hole.at[mode + 1], 2):
            if time <= layout.holes.at[k + 1]:
                return time if time < layout.holes.at[k] else layout.holes.at[k + 1] + 1
        return time

    def _after_setups(self, use: int, time: int) -> int:
        machine = self.layout.use_resource.at[use]
        other = self.last_use[machine]
        while other != NONE and self.use_end[other] + self.setups.longest[machine] > time:
            time = max(time, self.use_end[other] + self.setups.between(other, use))
            other = self.earlier_use[other]
        return time

    def _occupy(self, point: int, time: int, sign: int) -> None:
        layout = self.layout
        mode = layout.mode[point]
        for use in range(layout.first_use.at[mode], layout.first_use.at[mode + 1]):
            length = layout.use_length.at[use]
            self.profiles.take(use, time - length if self.is_backward else time, sign)
            machine = layout.use_resource.at[use]
            if self.setups.longest[machine] and not self.is_pinned[point]:
                if sign > 0:
                    self.earlier_use[use] = self.last_use[machine]
                    self.use_end[use] = time + length
                self.last_use[machine] = use if sign > 0 else self.earlier_use[use]

    def _pull_along(self, point: int, place: int) -> int:
        """Take back all since a point that this one leaves too far behind. Return the new place."""
        arcs = self.layout.arcs
        key = 4 * point + BACK + AFTER
        for k in range(arcs.start[key], arcs.start[key + 1]):
            other = arcs.item[k]
            if LONG_AGO < self.start[other] < self.start[point] + arcs.weight[k]:
                self.release[other] = self.start[point] + arcs.weight[k]
                while self.start[other] != LONG_AGO:
                    place -= 1
                    undone = self.ranking.order[place]
                    if not self.is_pinned[undone]:
                        self._occupy(undone, self.start[undone], -1)
                    self.start[undone] = LONG_AGO
                break
        return place
