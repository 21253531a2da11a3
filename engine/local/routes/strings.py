"""Ruin and recreate by strings (Christiaens and Vanden Berghe, 2020).

Runs of consecutive stops leave some routes that lie close together, and are put back one by one.
"""

from fzn_engine.arrays import Longs, longs, longs_of
from fzn_engine.local.routes.insertion import Inserter
from fzn_engine.model.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.sparse_set import SparseSet

MEAN_REMOVED = 10
LONGEST_STRING = 10
RARELY = 30  # one round in so many opens a route, closes one, or changes its vehicle
AT_ANY_COST = -(2**46)
MOST_WAITING = 30  # of those that were left out before, so many are tried in a round


class Strings:
    def __init__(self, inserter: Inserter, randomness: Random) -> None:
        self.inserter = inserter
        self.fleet = inserter.fleet
        self.roads = inserter.roads
        self.randomness = randomness
        self.waiting = SparseSet(self.roads.count)
        self.ruined = SparseSet(self.fleet.route_count)
        self.order = longs(self.roads.count)
        self.keys = longs(self.roads.count)
        routing = self.roads.routing
        self.sizes: Longs = longs_of(routing.sizes)
        # The detour that a unit of a prize is usually worth.
        self.thrift: float = routing.has_options and routing.usual_arc(None) / routing.usual_prize

    def fill(self) -> None:
        """Insert all that are absent but may not be."""
        self.waiting.clear()
        for k in range(self.fleet.absent.size):
            if self.fleet.is_needed(self.fleet.absent.at[k]):
                self._wait(self.fleet.absent.at[k])
        self._take_mates()
        self._recreate(NONE)

    def round(self) -> None:
        fleet = self.fleet
        self.waiting.clear()
        self.ruined.clear()
        seed = self._any_stop()
        empty: int = NONE
        if fleet.route_count > 1 and fleet.route[seed] >= 0 and not self.randomness.below(RARELY):
            empty = self._change_vehicles(fleet.route[seed])
        self._ruin_around(seed)
        if self.thrift and not self.randomness.below(3):  # what is saved here can be spent there
            self._ruin_around(self._any_stop())
        if fleet.missing > self.waiting.size:
            for _ in range(min(MOST_WAITING, 2 * fleet.absent.size)):
                self._wait(fleet.absent.at[self.randomness.below(fleet.absent.size)])
        self._recreate(empty)

    def graft(self, successors: Longs) -> bool:
        """A route of another solution replaces one that it meets. False if it does not fit."""
        fleet = self.fleet
        self.waiting.clear()
        self.roads.spend(200)
        node = successors[fleet.starts[self.randomness.below(fleet.route_count)]]
        route = fleet.route[node]
        if self.roads.is_depot[node] or route == NONE:
            return False
        tail = fleet.starts[route]
        while not self.roads.is_depot[fleet.after[tail]]:
            self._take(fleet.after[tail])
        while not self.roads.is_depot[node]:
            if fleet.route[node] != NONE:
                fleet.remove(node)
            if not fleet.has_room(route, node, NONE):
                return False
            fleet.insert(node, tail)
            tail, node = node, successors[node]
        self._recreate(NONE)
        return True

    # Ruin

    def _any_stop(self) -> int:
        return self.roads.stops[self.randomness.below(len(self.roads.stops))]

    def _wait(self, node: int) -> None:
        self.waiting.add(self.inserter.mate[node] if self.inserter.is_delivery[node] else node)

    def _take(self, node: int) -> None:
        self.fleet.remove(node)
        self._wait(node)

    def _ruin_around(self, seed: int) -> None:
        fleet = self.fleet
        used: int = 0
        for route in range(fleet.route_count):
            used += 1 if fleet.length[route] else 0
        served = len(self.roads.stops) - fleet.absent.size
        longest = max(1, min(LONGEST_STRING, served // max(1, used)))
        strings = 1 + self.randomness.below(max(1, 4 * MEAN_REMOVED // (1 + longest) - 1))
        self.roads.spend(200 + fleet.route_count)
        for rank in range(-1, self.roads.width):
            node = seed if rank < 0 else self.roads.neighbour(seed, rank)
            route = fleet.route[node]
            if route == NONE:
                self._wait(node)
            elif used < 3 or not self.ruined.has(route):  # few routes pass one place often
                self.ruined.add(route)
                self._remove_string(node, 1 + self.randomness.below(longest))
                strings -= 1
                if not strings:
                    break
        self._take_mates()

    def _remove_string(self, node: int, wanted: int) -> None:
        """Half of the time, some stops in its middle stay."""
        fleet = self.fleet
        length = fleet.length[fleet.route[node]]
        removed = min(wanted, length)
        kept: int = 0
        if 1 < removed < length and self.randomness.below(2):
            kept = 1 + self.randomness.below(min(length - removed, 2 * LONGEST_STRING))
        node = self._first_of(node, removed + kept)
        gap = 1 + self.randomness.below(max(1, removed - 1))
        for k in range(removed + kept):
            following = fleet.after[node]
            if not gap <= k < gap + kept:
                self._take(node)
            node = following

    def _first_of(self, node: int, length: int) -> int:
        """Of some string of this length that holds the node."""
        fleet = self.fleet
        last = node
        ahead = self.randomness.below(length)
        size: int = 1
        while size <= ahead and not self.roads.is_depot[fleet.after[last]]:
            last = fleet.after[last]
            size += 1
        while size < length and not self.roads.is_depot[fleet.before[node]]:
            node = fleet.before[node]
            size += 1
        return node

    def _take_mates(self) -> None:
        for k in range(self.waiting.size):
            pickup = self.waiting.at[k]
            delivery = self.inserter.mate[pickup]
            if self.fleet.route[pickup] != NONE:
                self.fleet.remove(pickup)
            if delivery != NONE and self.fleet.route[delivery] != NONE:
                self.fleet.remove(delivery)

    def _change_vehicles(self, route: int) -> int:
        """Insertion alone seldom opens a route, or empties a long one. Return one to open."""
        fleet = self.fleet
        other = self.randomness.below(fleet.route_count)
        way = self.randomness.below(3)
        if way == 0 and not fleet.length[other]:
            return other
        node = fleet.after[fleet.starts[route]]
        tail = fleet.starts[other]
        is_moving = way == 1 and not fleet.length[other]
        for _ in range(fleet.length[route] if is_moving or fleet.length[route] < 30 else 0):
            following = fleet.after[node]
            fleet.remove(node)
            if is_moving and fleet.has_room(other, node, NONE) and self.inserter.mate[node] < 0:
                fleet.insert(node, tail)
                tail = node
            else:
                self._wait(node)
            node = following
        return NONE

    # Recreate

    def _recreate(self, empty: int) -> None:
        self._sort()
        if empty != NONE and self.waiting.size:
            self.inserter.insert(self.order[0], empty, AT_ANY_COST)
        if self.thrift:
            self._insert_bargains()
        for k in range(self.waiting.size):
            if self.fleet.route[self.order[k]] == NONE:
                self.inserter.insert(self.order[k], NONE, 0)

    def _insert_bargains(self) -> None:
        """Those with a small detour for their prize go first. A group may pay where no one does."""
        part = min(1.0, 3 * self.thrift * self.randomness.fraction())
        forced = self.randomness.below(3) if self.randomness.below(2) else 0
        for k in range(self.waiting.size):
            node = self.order[k]
            if self.fleet.route[node] == NONE:
                margin = AT_ANY_COST if k < forced else int((1 - part) * self.sizes[node])
                self.inserter.insert(node, NONE, margin)

    def _sort(self) -> None:
        """At random, or with the large, the far or the near ones first."""
        way = self.randomness.below(11)
        depot = self.fleet.starts[self.randomness.below(self.fleet.route_count)]
        self.roads.spend(self.waiting.size * (8 + self.waiting.size // 4))
        for k in range(self.waiting.size):
            node = self.waiting.at[k]
            if way < 4:
                key = self.randomness.bits()
            elif way < 8:
                key = -self.sizes[node]
            else:
                key = self.roads.cost(depot, node) * (-1 if way < 10 else 1)
            place = k
            while place and self.keys[place - 1] > key:
                self.keys[place] = self.keys[place - 1]
                self.order[place] = self.order[place - 1]
                place -= 1
            self.keys[place] = key
            self.order[place] = node
