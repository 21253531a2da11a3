"""The search for a fleet: ruin some routes and recreate them."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.local.routes.fleet import Fleet
from fzn_engine.local.routes.insertion import Inserter
from fzn_engine.local.routes.roads import Roads
from fzn_engine.local.routes.search import RouteSearch
from fzn_engine.local.routes.strings import Strings
from fzn_engine.local.routes.windows import Windows
from fzn_engine.model.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.structure.routes.constants import BARRED


class Rebuilding(RouteSearch):
    def __init__(self, roads: Roads, randomness: Random) -> None:
        RouteSearch.__init__(self, roads, randomness, 2.0, 0.03)
        self.fleet = Fleet(roads)
        self.windows = Windows(self.fleet)
        self.strings = Strings(Inserter(self.windows, randomness), randomness)
        self.impatience: int = 1 + roads.routing.dearest_arc // 200
        self.strings.fill()
        self._settle(BARRED * roads.count)

    def step(self, allowance: int) -> None:
        fleet = self.fleet
        limit = fleet.cost + allowance
        self.strings.round()
        self._settle(limit)
        if fleet.missing:
            self._insist()

    def cross(self, allowance: int) -> None:
        limit = self.fleet.cost + allowance
        if self.strings.graft(self.mate):
            self._settle(limit)
        else:
            self.fleet.undo()

    def current(self) -> "Longs | None":
        successors: Longs = longs(self.roads.count)
        self.fleet.write(successors)
        return None if self.fleet.missing else successors

    def _settle(self, limit: int) -> None:
        fleet = self.fleet
        if fleet.cost > limit or self.windows.is_any_late():
            fleet.undo()
            return
        fleet.keep()
        if fleet.cost < self.best_cost and not fleet.missing:
            self.best_cost = fleet.cost
            fleet.write(self.best)

    def _insist(self) -> None:
        """A stop that stays out costs ever more, until others make way for it."""
        fleet = self.fleet
        for k in range(fleet.absent.size):
            node = fleet.absent.at[k]
            if fleet.is_needed(node) and fleet.absence_cost[node] < BARRED // fleet.count:
                fleet.charge_absence(node, self.impatience)
        self.roads.work += fleet.absent.size

    def start_from(self, successors: Longs) -> None:
        """The model may join the depots in another order. What fits no route is inserted anew."""
        fleet = self.fleet
        fleet.clear()
        for route in range(fleet.route_count):
            tail = fleet.starts[route]
            node = successors[tail]
            while not self.roads.is_depot[node] and fleet.route[node] == NONE:
                if fleet.has_room(route, node, NONE):
                    fleet.insert(node, tail)
                    tail = node
                node = successors[node]
        self.strings.fill()
        self._settle(BARRED * fleet.count)
