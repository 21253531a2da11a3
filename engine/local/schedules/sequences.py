"""The order of the tasks on each machine, and one order of all points that agrees with it."""

from itertools import pairwise

from fzn_engine.arrays import Ints, Longs, ints, longs
from fzn_engine.local.schedules.constants import AFTER, BEFORE, LONG_AGO
from fzn_engine.local.schedules.serial import SerialScheme


def is_shop(scheme: SerialScheme) -> bool:
    """Whether the orders on the machines decide all the times."""
    layout, schedule = scheme.layout, scheme.layout.schedule
    uses = layout.first_use.to_list()
    if any([later - earlier > 1 for earlier, later in pairwise(uses)]):
        return False
    has_machines = all([resource.capacity == 1 for resource in schedule.resources])
    return has_machines and not (schedule.back_arcs or layout.holes.size or scheme.pinned.size)


class MachineOrders:
    """Only the *window* `order[first:end]` changes, so a move costs no more than its size.

    A point's *head* is its earliest start. Each machine's list has a marker at either end, and
    the points that need no machine lie between the markers of one more.
    """

    def __init__(self, scheme: SerialScheme) -> None:
        self.layout = scheme.layout
        self.setups = scheme.setups
        self.count = self.layout.count
        self.no_machine = scheme.profiles.count
        nodes: int = self.count + 2 * self.no_machine + 2
        self.machine = ints(self.count)
        self.use = ints(nodes, self.layout.use_resource.size)
        self.length = longs(nodes)
        self.low = longs(self.count)
        self.earlier = ints(nodes)
        self.later = ints(nodes)
        self.gap = longs(nodes)  # from its start to that of the next on its machine
        self.head = longs(nodes, LONG_AGO)
        self.order = ints(self.count)
        self.place = ints(nodes)
        self.first = 0
        self.end = self.count
        self.anchor = ints(self.no_machine + 1)  # by machine, the last before the window
        self.cursor = ints(self.no_machine + 1)
        self.changed_first = 0  # the places that the last move has touched
        self.changed_last = 0
        self.stamp = longs(nodes)
        self.stamps = 0
        self.dragged = ints(self.count)
        self.kept_order = ints(self.count)
        self.kept_picks = longs(self.count)  # by place

    def load(self, order: Ints) -> None:
        """With the modes that are picked now."""
        self.first = 0
        self.end = self.count
        for machine in range(self.no_machine + 1):
            marker = self.anchor[machine] = self.count + 2 * machine
            self._join(marker, marker + 1)
            self.place[marker] = -1
            self.place[marker + 1] = self.count
        self._fill(order)

    def keep(self) -> None:
        for place in range(self.first, self.end):
            self.kept_order[place] = self.order[place]
            self.kept_picks[place] = self.layout.pick[self.layout.choice[self.order[place]]]
        self.layout.work += self.end - self.first

    def restore(self) -> None:
        """The window as it was last kept."""
        for place in range(self.first, self.end):
            self._unlink(self.order[place])
            self.layout.choose(self.layout.choice[self.kept_order[place]], self.kept_picks[place])
        self._fill(self.kept_order)

    def _fill(self, order: Ints) -> None:
        for machine in range(self.no_machine + 1):
            self.cursor[machine] = self.anchor[machine]
        for place in range(self.first, self.end):
            point = order[place]
            self._put(point, place)
            self._read_mode(point)
            self._link(point, self.cursor[self.machine[point]])
            self.cursor[self.machine[point]] = point
        self.layout.spend(20 * (self.end - self.first))

    def slide(self, first: int, end: int) -> None:
        """The window moves only to the right."""
        for place in range(self.first, first):
            self.anchor[self.machine[self.order[place]]] = self.order[place]
        self.first = first
        self.end = end

    def has(self, node: int) -> bool:
        return self.first <= self.place[node] < self.end

    def _put(self, point: int, place: int) -> None:
        self.order[place] = point
        self.place[point] = place

    def _read_mode(self, point: int) -> None:
        layout = self.layout
        mode = layout.mode[point]
        self.low[point] = layout.low.at[mode]
        self.length[point] = layout.length.at[mode]
        self.use[point] = layout.first_use.at[mode]
        is_task: bool = self.length[point] > 0
        self.machine[point] = (
            layout.use_resource.at[self.use[point]] if is_task else self.no_machine
        )

    def _link(self, point: int, after: int) -> None:
        if self.length[point]:
            self._join(point, self.later[after])
            self._join(after, point)
        else:
            self.earlier[point] = self.count + 2 * self.no_machine
            self.later[point] = self.earlier[point] + 1

    def _unlink(self, point: int) -> None:
        self._join(self.earlier[point], self.later[point])

    def _join(self, one: int, other: int) -> None:
        self.later[one] = other
        self.earlier[other] = one
        self.gap[one] = self.distance(one, other)

    def distance(self, one: int, other: int) -> int:
        """Between their starts, if they follow each other on a machine."""
        if self.setups.has_any:
            return self.length[one] + self.setups.between(self.use[one], self.use[other])
        return self.length[one]

    def ready(self, point: int) -> int:
        """Its head, but for its machine."""
        return max(self.low[point], self.layout.reach(4 * point + BEFORE, self.head))

    def machine_ready(self, point: int) -> int:
        return self.head[self.earlier[point]] + self.gap[self.earlier[point]]

    # Moves

    def move(self, point: int, alternative: int, after: int) -> bool:
        """Put it right after another, or change nothing if that would close a cycle."""
        layout = self.layout
        old_alternative = layout.pick[layout.choice[point]]
        old_after = self.earlier[point]
        self._relink(point, alternative, after)
        self.changed_first = min(self.place[point], self.place[self.later[point]])
        self.changed_last = max(self.place[point], self.place[after])
        if self.changed_first < self.place[point]:
            is_done: bool = self._drag(point, self.later[point], BEFORE)
        else:
            is_done = self.changed_last == self.place[point] or self._drag(point, after, AFTER)
        if not is_done:
            self._relink(point, old_alternative, old_after)
        return is_done

    def _relink(self, point: int, alternative: int, after: int) -> None:
        self._unlink(point)
        self.layout.choose(self.layout.choice[point], alternative)
        self._read_mode(point)
        self._link(point, after)

    def _drag(self, point: int, past: int, side: int) -> bool:
        """Take it past another in the order, with all that must stay on that side of it."""
        step: int = 1 if side == AFTER else -1
        start: int = self.place[point]
        span = abs(self.place[past] - start) + 1
        self.stamps += 1
        self.stamp[point] = self.stamps
        count: int = 0
        for k in range(span):
            node = self.order[start + k * step]
            if self.stamp[node] == self.stamps:
                self.dragged[count] = node
                count += 1
                self._stamp_neighbours(node, side)
        self.layout.work += span + 4 * count
        if self.stamp[past] == self.stamps:
            return False
        place = start
        for k in range(span):
            node = self.order[start + k * step]
            if self.stamp[node] != self.stamps:
                self._put(node, place)
                place += step
        for k in range(count):
            self._put(self.dragged[k], place + k * step)
        return True

    def _stamp_neighbours(self, point: int, side: int) -> None:
        arcs = self.layout.arcs
        self.stamp[self.later[point] if side == AFTER else self.earlier[point]] = self.stamps
        for k in range(arcs.start[4 * point + side], arcs.start[4 * point + side + 1]):
            self.stamp[arcs.item[k]] = self.stamps

    def cause(self, point: int, side: int, times: Longs, draw: int) -> int:
        """A neighbour that gives it its head or its tail, or else the point itself."""
        arcs = self.layout.arcs
        found = self.earlier[point] if side == BEFORE else self.later[point]
        if times[found] + self.gap[found if side == BEFORE else point] != times[point]:
            found = point
        for k in range(arcs.start[4 * point + side], arcs.start[4 * point + side + 1]):
            if times[arcs.item[k]] + arcs.weight[k] == times[point]:
                found = arcs.item[k] if found == point or draw & 1 else found
                draw >>= 1
        return found
