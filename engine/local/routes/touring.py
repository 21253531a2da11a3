"""The search for one tour: a local kick, and then moves until none gains.

A move exchanges two adjacent paths, as Or-opt does, or is a chain of 2-opt moves in the manner of
Lin and Kernighan. Chains reverse paths, so they need symmetric costs.
"""

import numpy as np

from fzn_engine.arrays import Longs, flags, longs
from fzn_engine.local.routes.ring import Ring
from fzn_engine.local.routes.roads import Roads, flat
from fzn_engine.local.routes.search import RouteSearch
from fzn_engine.model.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.sparse_set import SparseSet
from fzn_engine.structure.routes.shape import Table

CANDIDATES = 10
LONGEST_CHAIN = 6
LONGEST_KICK = 30  # of each of its three paths


def cheapest_heads(costs: Table, width: int) -> Table:
    near = np.argpartition(costs, width - 1, axis=1)[:, :width]
    order = np.take_along_axis(costs, near, axis=1).argsort(axis=1, kind="stable")
    return np.take_along_axis(near, order, axis=1)


class Touring(RouteSearch):
    def __init__(self, roads: Roads, randomness: Random) -> None:
        RouteSearch.__init__(self, roads, randomness, 1.0, 0.05)
        self.ring = Ring(roads)
        self.width: int = min(CANDIDATES, roads.count - 1)
        self.heads: Longs = flat([cheapest_heads(roads.routing.costs, self.width)])
        self.awake = SparseSet(roads.count)  # the nodes at which a move may gain
        self.cost = 0
        for node in range(roads.count):
            self.awake.add(node)
        self.start_from(self._nearest_neighbours())

    def _nearest_neighbours(self) -> Longs:
        count = self.roads.count
        successors: Longs = longs(count)
        is_visited = flags(count)
        node: int = 0
        for _ in range(count - 1):
            is_visited[node] = True
            head: int = NONE
            for other in range(count):
                is_nearer = head == NONE or self._cost(node, other) < self._cost(node, head)
                head = other if is_nearer and not is_visited[other] else head
            successors[node] = head
            node = head
            self.roads.spend(2 * count)
        return successors

    def start_from(self, successors: Longs) -> None:
        self.ring.read(successors)
        self.cost = 0
        for node in range(self.roads.count):
            self.cost += self._cost(node, successors[node])
        self._descend(self.cost)

    def step(self, allowance: int) -> None:
        before = self.cost
        self._kick()
        if not self._descend(before + allowance):
            self.cost = before

    def cross(self, allowance: int) -> None:
        """The nodes of a path of the mate are put in its order."""
        before = self.cost
        node = self.randomness.below(self.roads.count)
        for _ in range(min(3 * LONGEST_KICK, self.roads.count // 3)):
            head = self.mate[node]
            if head != self.ring.after(node):
                self._exchange(node, self.ring.before(head), head)
            node = head
        if not self._descend(before + allowance):
            self.cost = before

    def current(self) -> "Longs | None":
        successors: Longs = longs(self.roads.count)
        self.ring.write(successors)
        return successors

    def _descend(self, limit: int) -> bool:
        """Return whether it has ended within the limit. If not, all is taken back."""
        while self.awake.size:
            node = self.awake.pop()
            self.roads.spend(20)
            if not (self.roads.is_symmetric and self._chain_from(node)):
                self._exchange_from(node)
        if self.cost > limit:
            self.ring.undo(0)
            return False
        self.ring.log.size = 0
        if self.cost < self.best_cost:
            self.best_cost = self.cost
            self.ring.write(self.best)
        return True

    def _cost(self, tail: int, head: int) -> int:
        return self.roads.cost(tail, head)

    def _wake(self, tail: int, head: int) -> None:
        self.awake.add(tail)
        self.awake.add(head)

    # Exchanges of paths

    def _exchange(self, a: int, b: int, c: int) -> None:
        """The path after `a` up to `b`, and that after `b` up to `c`, change places."""
        ring = self.ring
        after_a, after_b, after_c = ring.after(a), ring.after(b), ring.after(c)
        self.cost += self._cost(a, after_b) + self._cost(c, after_a) + self._cost(b, after_c)
        self.cost -= self._cost(a, after_a) + self._cost(b, after_b) + self._cost(c, after_c)
        ring.reverse(after_a, c)
        ring.reverse(c, after_b)
        ring.reverse(b, after_a)
        self._wake(a, after_a)
        self._wake(b, after_b)
        self._wake(c, after_c)

    def _kick(self) -> None:
        """A double bridge, which turns three paths `P Q R` into `R Q P`."""
        a = self.randomness.below(self.roads.count)
        b = self._some_way_on(a)
        c = self._some_way_on(b)
        d = self._some_way_on(c)
        self._exchange(a, b, d)
        self._exchange(a, c, d)

    def _some_way_on(self, node: int) -> int:
        for _ in range(1 + self.randomness.below(min(LONGEST_KICK, (self.roads.count - 1) // 3))):
            node = self.ring.after(node)
        return node

    def _exchange_from(self, a: int) -> None:
        ring = self.ring
        after_a = ring.after(a)
        for i in range(self.width):
            after_b = self.heads[a * self.width + i]
            gain = self._cost(a, after_a) - self._cost(a, after_b)
            if gain <= 0:
                return
            b = ring.before(after_b)
            gain += self._cost(b, after_b)
            for k in range(self.width if after_b != a else 0):
                after_c = self.heads[b * self.width + k]
                rest = gain - self._cost(b, after_c)
                self.roads.work += 6
                if rest <= 0:
                    break
                c = ring.before(after_c)
                is_beyond = ring.steps(a, c) >= ring.steps(a, after_b)
                if is_beyond and rest + self._cost(c, after_c) > self._cost(c, after_a):
                    self._exchange(a, b, c)
                    return

    # Chains of 2-opt moves

    def _chain_from(self, base: int) -> bool:
        for way in range(2):
            end = self.ring.beside(base, way == 0)
            if self._extend(base, end, self._cost(base, end), NONE, 0):
                return True
        return False

    def _extend(self, base: int, end: int, gain: int, last: int, depth: int) -> bool:
        """The edge from the base to the end counts as removed. Join the end to another node."""
        ring = self.ring
        is_ahead = ring.after(base) == end
        tries = 5 if depth == 0 else 3 if depth == 1 else 1
        for i in range(self.width):
            joined = self.heads[end * self.width + i]
            rest = gain - self._cost(end, joined)
            self.roads.work += 6
            if rest <= 0 or not tries:
                break
            parted = ring.beside(joined, not is_ahead)
            if joined in (base, end) or parted == end or joined == last:
                continue
            tries -= 1
            rest += self._cost(joined, parted)
            is_gain = rest > self._cost(parted, base)
            if not is_gain and not self._may_go_on(parted, rest, depth):
                continue
            log_size = ring.log.size
            ring.reverse(end if is_ahead else parted, parted if is_ahead else end)
            if is_gain or self._extend(base, parted, rest, joined, depth + 1):
                self.cost -= rest - self._cost(parted, base) if is_gain else 0
                self._wake(base, end)
                self._wake(joined, parted)
                return True
            ring.undo(log_size)
        return False

    def _may_go_on(self, end: int, gain: int, depth: int) -> bool:
        return depth < LONGEST_CHAIN and gain > self._cost(end, self.heads[end * self.width])
