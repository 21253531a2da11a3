"""Routes as linked lists, with their cost and loads kept up to date and a way back."""

from fzn_engine.arrays import Longs, flags, longs, longs_of
from fzn_engine.local.routes.roads import Roads, flat
from fzn_engine.model.constants import NONE
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack
from fzn_engine.structure.routes.constants import BARRED


class Fleet:
    """A depot's `after` and `route` are those of the route that starts there."""

    def __init__(self, roads: Roads) -> None:
        routing = roads.routing
        self.roads = roads
        self.count: int = roads.count
        self.route_count: int = len(routing.routes)
        self.starts = longs_of([route[0] for route in routing.routes])
        self.ends = longs_of([route[1] for route in routing.routes])
        self.after = longs(self.count, NONE)
        self.before = longs(self.count, NONE)
        self.route = longs(self.count, NONE)
        self.arc_cost = longs(self.count)  # of the arc out of each node
        self.length = longs(self.route_count)
        self.cost = 0
        self.absent = SparseSet(self.count)
        self.absence_cost = longs(self.count)
        self.missing = 0  # the absent that may not be
        self.load_count: int = len(routing.loads)
        self.weights: Longs = flat([load.weights for load in routing.loads])
        self.room: Longs = longs_of(flat([load.capacities for load in routing.loads]))
        self.is_stale = flags(self.route_count, True)  # its times have to be worked out again
        self.changed = SparseSet(self.route_count)
        self.log = Stack()  # pairs: a node, and the one that it was after or NONE
        self._start_empty()

    def _start_empty(self) -> None:
        roads = self.roads
        depots = longs_of(roads.routing.depots)
        for k in range(len(depots)):
            self._join(depots[k], depots[(k + 1) % len(depots)])
        for route in range(self.route_count):
            self.route[self.starts[route]] = route
        dearest: int = roads.routing.dearest_arc
        for node in range(self.count):
            if not roads.is_depot[node]:
                is_needed = self.is_needed(node)
                self.absence_cost[node] = 2 * dearest + 1 if is_needed else roads.cost(node, node)
                self._note_absent(node, 1)

    def is_needed(self, node: int) -> bool:
        return self.roads.cost(node, node) >= BARRED

    def weight(self, load: int, node: int, route: int) -> int:
        return self.weights[(load * self.count + node) * self.route_count + route]

    def has_room(self, route: int, node: int, mate: int) -> bool:
        for load in range(self.load_count):
            weight = self.weight(load, node, route)
            if mate != NONE:
                weight += self.weight(load, mate, route)
            if weight > self.room[load * self.route_count + route]:
                return False
        return True

    def charge_absence(self, node: int, more: int) -> None:
        self.absence_cost[node] += more
        self.cost += more

    # Changes

    def insert(self, node: int, tail: int) -> None:
        self.log.push(node)
        self.log.push(NONE)
        self._link(node, tail)

    def remove(self, node: int) -> None:
        self.log.push(node)
        self.log.push(self.before[node])
        self._unlink(node)

    def keep(self) -> None:
        self.log.size = 0
        self.changed.clear()

    def undo(self) -> None:
        while self.log.size:
            tail = self.log.pop()
            if tail == NONE:
                self._unlink(self.log.pop())
            else:
                self._link(self.log.pop(), tail)
        self.changed.clear()

    def _join(self, tail: int, head: int) -> None:
        self.after[tail] = head
        self.before[head] = tail
        self.cost -= self.arc_cost[tail]
        self.arc_cost[tail] = self.roads.cost(tail, head)
        self.cost += self.arc_cost[tail]

    def _link(self, node: int, tail: int) -> None:
        self._join(node, self.after[tail])
        self._join(tail, node)
        self.route[node] = self.route[tail]
        self._carry(node, 1)

    def _unlink(self, node: int) -> None:
        self._join(self.before[node], self.after[node])
        self.cost -= self.arc_cost[node]
        self.arc_cost[node] = 0
        self._carry(node, -1)
        self.route[node] = NONE

    def _carry(self, node: int, sign: int) -> None:
        route = self.route[node]
        self.length[route] += sign
        self.is_stale[route] = True
        self.changed.add(route)
        for load in range(self.load_count):
            self.room[load * self.route_count + route] -= sign * self.weight(load, node, route)
        self._note_absent(node, -sign)
        self.roads.work += 20

    def _note_absent(self, node: int, sign: int) -> None:
        self.cost += sign * self.absence_cost[node]
        if self.is_needed(node):
            self.missing += sign
        self.absent.mark(node, sign > 0)

    # All at once

    def write(self, successors: Longs) -> None:
        """An absent node is its own."""
        for node in range(self.count):
            successors[node] = node if self.absent.has(node) else self.after[node]
        self.roads.work += self.count

    def clear(self) -> None:
        for node in range(self.count):
            if self.route[node] != NONE and not self.roads.is_depot[node]:
                self.remove(node)
