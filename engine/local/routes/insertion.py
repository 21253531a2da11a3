"""Put a stop, or a pickup with its delivery, in the cheapest place that it fits."""

from fzn_engine.arrays import flags, longs
from fzn_engine.local.routes.windows import Windows
from fzn_engine.model.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.structure.routes.constants import BARRED

NEAR = 30  # the places beside so many neighbours are tried first
BLINK = 100  # one place in so many is overlooked


class Inserter:
    def __init__(self, windows: Windows, randomness: Random) -> None:
        self.windows = windows
        self.fleet = windows.fleet
        self.roads = windows.fleet.roads
        self.randomness = randomness
        self.mate = longs(self.roads.count, NONE)
        self.is_delivery = flags(self.roads.count)
        for pickup, delivery in self.roads.routing.pairs:
            self.mate[pickup], self.mate[delivery] = delivery, pickup
            self.is_delivery[delivery] = True
        self.values = longs(windows.dimension_count)  # of the dimensions, on the way to a delivery
        # The best so far: what it adds, and the nodes after which the stop and its delivery go.
        self.least = 0
        self.tail: int = NONE
        self.second_tail: int = NONE

    def insert(self, node: int, route: int, margin: int) -> None:
        """In one route, or in any if that is NONE. An optional stop has to gain the margin."""
        fleet = self.fleet
        mate = self.mate[node]
        self.tail = NONE
        self.least = BARRED // 2
        if not fleet.is_needed(node):
            self.least = fleet.absence_cost[node] - margin
            self.least += fleet.absence_cost[mate] if mate != NONE else 0
        if route != NONE:
            self._try_route(node, route)
        elif mate == NONE:
            self._try_nearby(node)
        if route == NONE and self.tail == NONE:
            for other in range(fleet.route_count):
                self._try_route(node, other)
        if self.tail != NONE:
            fleet.insert(node, self.tail)
            if mate != NONE:
                fleet.insert(mate, self.second_tail)

    def _added(self, node: int, tail: int) -> int:
        onwards = self.roads.cost(node, self.fleet.after[tail])
        return self.roads.cost_in(tail, node) + onwards - self.fleet.arc_cost[tail]

    def _try_place(self, node: int, tail: int) -> None:
        added = self._added(node, tail)
        if added < self.least and self.windows.fits(node, tail) and self.randomness.below(BLINK):
            self.least = added
            self.tail = tail

    def _try_nearby(self, node: int) -> None:
        """And beside the depots, which a route may pass on its way from far away."""
        fleet = self.fleet
        count = min(NEAR, self.roads.width)
        self.roads.spend(5 * count + 3 * fleet.route_count)
        for rank in range(count):
            other = self.roads.neighbour(node, rank)
            if fleet.route[other] != NONE and fleet.has_room(fleet.route[other], node, NONE):
                self._try_place(node, other)
                self._try_place(node, fleet.before[other])
        for route in range(fleet.route_count):
            if fleet.has_room(route, node, NONE):
                self._try_place(node, fleet.starts[route])
                if fleet.length[route]:
                    self._try_place(node, fleet.before[fleet.ends[route]])

    def _try_route(self, node: int, route: int) -> None:
        fleet = self.fleet
        self.roads.spend(3)
        if not fleet.has_room(route, node, self.mate[node]):
            return
        tail = fleet.starts[route]
        self.roads.work += 3 * fleet.length[route]
        for _ in range(fleet.length[route] + 1):
            if self.mate[node] == NONE:
                self._try_place(node, tail)
            elif self._added(node, tail) < self.least and self.randomness.below(BLINK):
                self._try_deliveries(node, tail)
            tail = fleet.after[tail]

    def _try_deliveries(self, pickup: int, tail: int) -> None:
        """Walk on from the pickup for as long as the stops on the way are served in time."""
        fleet = self.fleet
        roads = self.roads
        windows = self.windows
        delivery = self.mate[pickup]
        windows.refresh(fleet.route[tail])
        for dimension in range(windows.dimension_count):
            self.values[dimension] = windows.earliest[dimension * roads.count + tail]
        added = self._added(pickup, tail)
        last = tail
        node = pickup
        head = fleet.after[tail]
        while self._walk(last, node):
            detour = roads.cost_in(node, delivery) + roads.cost(delivery, head)
            total = added + detour - roads.cost(node, head)
            if total < self.least and self._delivers(node, delivery, head):
                self.least = total
                self.tail = tail
                self.second_tail = node
            if roads.is_depot[head]:
                return
            last, node, head = node, head, fleet.after[head]

    def _walk(self, tail: int, head: int) -> bool:
        windows = self.windows
        self.roads.work += 5 + 3 * windows.dimension_count
        for dimension in range(windows.dimension_count):
            base = dimension * windows.count
            self.values[dimension] = windows.arrival(base, tail, self.values[dimension], head)
            if self.values[dimension] > windows.high[base + head]:
                return False
        return True

    def _delivers(self, tail: int, delivery: int, head: int) -> bool:
        windows = self.windows
        for dimension in range(windows.dimension_count):
            base = dimension * windows.count
            value = windows.arrival(base, tail, self.values[dimension], delivery)
            if value > windows.high[base + delivery]:
                return False
            if not windows.reaches(base, delivery, value, head):
                return False
        return True
