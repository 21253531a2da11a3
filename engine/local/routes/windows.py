"""The earliest and latest value of each dimension along the routes. An insertion is then tested in
constant time."""

from fzn_engine.arrays import Longs, flags, longs_of
from fzn_engine.local.routes.fleet import Fleet
from fzn_engine.local.routes.roads import flat


class Windows:
    """A depot keeps its `low` as the earliest to leave, and its `high` as the latest to arrive."""

    def __init__(self, fleet: Fleet) -> None:
        dimensions = fleet.roads.routing.dimensions
        self.fleet = fleet
        self.count: int = fleet.count
        self.dimension_count: int = len(dimensions)
        self.lags: Longs = flat([one.lags for one in dimensions])
        self.low: Longs = flat([one.low for one in dimensions])
        self.high: Longs = flat([one.high for one in dimensions])
        self.earliest = longs_of(self.low)
        self.latest = longs_of(self.high)
        self.is_late = flags(fleet.route_count)

    def arrival(self, base: int, tail: int, value: int, head: int) -> int:
        """`base` is where a dimension's nodes begin."""
        return max(self.low[base + head], value + self.lags[(base + tail) * self.count + head])

    def reaches(self, base: int, tail: int, value: int, head: int) -> bool:
        """Whether the rest of the route from the head on can still be done."""
        return value + self.lags[(base + tail) * self.count + head] <= self.latest[base + head]

    def fits(self, node: int, tail: int) -> bool:
        self.refresh(self.fleet.route[tail])
        self.fleet.roads.work += 4 * self.dimension_count
        for dimension in range(self.dimension_count):
            base = dimension * self.count
            value = self.arrival(base, tail, self.earliest[base + tail], node)
            if value > self.high[base + node]:
                return False
            if not self.reaches(base, node, value, self.fleet.after[tail]):
                return False
        return True

    def is_any_late(self) -> bool:
        """To take a stop out can be a detour, where the lags break the triangle inequality."""
        for k in range(self.fleet.changed.size):
            route = self.fleet.changed.at[k]
            self.refresh(route)
            if self.is_late[route]:
                return True
        return False

    def refresh(self, route: int) -> None:
        if self.fleet.is_stale[route]:
            self._work_out(route)

    def _work_out(self, route: int) -> None:
        fleet = self.fleet
        fleet.is_stale[route] = self.is_late[route] = False
        fleet.roads.work += 6 * self.dimension_count * fleet.length[route]
        for dimension in range(self.dimension_count):
            self._forwards(route, dimension * self.count)
            self._backwards(route, dimension * self.count)

    def _forwards(self, route: int, base: int) -> None:
        fleet = self.fleet
        tail = fleet.starts[route]
        for _ in range(fleet.length[route]):
            head = fleet.after[tail]
            self.earliest[base + head] = self.arrival(base, tail, self.earliest[base + tail], head)
            if self.earliest[base + head] > self.high[base + head]:
                self.is_late[route] = True
            tail = head
        if not self.reaches(base, tail, self.earliest[base + tail], fleet.ends[route]):
            self.is_late[route] = True

    def _backwards(self, route: int, base: int) -> None:
        fleet = self.fleet
        head = fleet.ends[route]
        for _ in range(fleet.length[route]):
            tail = fleet.before[head]
            latest = self.latest[base + head] - self.lags[(base + tail) * self.count + head]
            self.latest[base + tail] = min(self.high[base + tail], latest)
            head = tail
