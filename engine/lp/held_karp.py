"""The bound of Held and Karp (1971) on the cost of a tour, and the edges that it rules out.

A tour is a 1-tree: a tree on all nodes but node 0, and two edges at that one. Prices on the nodes
change the cost of every tour alike, and are moved to make the least 1-tree more like a tour. They
are integers, so the bound is exact.
"""

from fzn_engine.arrays import Bytes, Longs, doubles, flags, longs
from fzn_engine.core.constants import FOREVER, NONE

SCALE = 64  # prices count in such parts of a unit of cost
LAST_STEP = 0.002


class HeldKarp:
    def __init__(self, costs: Longs, count: int) -> None:
        """The costs are symmetric, by rows, not negative, and less than 2**37."""
        self.costs = costs
        self.count = count
        self.prices = longs(count)
        self.best_prices = longs(count)
        self.direction = doubles(count)
        self.best: int = -1  # scaled
        self.step = 1.0
        self.stalls = 0
        self.work = 0
        # The last 1-tree. Node 1 is the root, and `order` lists parents before their children.
        self.order = longs(count)
        self.parent = longs(count)
        self.edge = longs(count)  # the cost of that to the parent; at node 0, of its dearer one
        self.degree = longs(count)

    def bound(self) -> int:
        return (self.best + SCALE - 1) // SCALE

    def is_done(self) -> bool:
        return self.step < LAST_STEP

    def _cost(self, a: int, b: int) -> int:
        return SCALE * self.costs[a * self.count + b] + self.prices[a] + self.prices[b]

    def ascend(self, tour_cost: int) -> None:
        """One step of the subgradient method."""
        value = self._least_tree()
        self.stalls += 1
        if value > self.best:
            self.best = value
            self.stalls = 0
            for node in range(self.count):
                self.best_prices[node] = self.prices[node]
        elif self.stalls > 10:
            self.step *= 0.6
            self.stalls = 0
        squares = 0.0
        for node in range(self.count):
            self.direction[node] = 0.7 * (self.degree[node] - 2) + 0.3 * self.direction[node]
            squares += (self.degree[node] - 2) * (self.degree[node] - 2)
        if not squares or self.bound() >= tour_cost:
            self.step = 0.0
            return
        length = self.step * (SCALE * tour_cost - max(0, value)) / squares
        for node in range(self.count):
            price = self.prices[node] + length * self.direction[node]
            self.prices[node] = int(max(-SCALE * tour_cost, min(SCALE * tour_cost, price)))

    def _least_tree(self) -> int:
        """By Prim's algorithm. Return its cost, less what the prices add to a tour."""
        for node in range(self.count):
            self.order[node] = node
            self.parent[node] = 1
            self.edge[node] = FOREVER
            self.degree[node] = 0
        total = self._attach_first()
        for size in range(2, self.count):
            node = self._take_nearest(size)
            self.degree[node] += 1
            self.degree[self.parent[node]] += 1
            total += self.edge[node]
        for node in range(self.count):
            total -= 2 * self.prices[node]
        self.work += self.count * self.count
        return total

    def _attach_first(self) -> int:
        first: int = NONE
        second: int = NONE
        for node in range(1, self.count):
            if first == NONE or self._cost(0, node) < self._cost(0, first):
                first, second = node, first
            elif second == NONE or self._cost(0, node) < self._cost(0, second):
                second = node
        self.degree[0] = 2
        self.degree[first] = self.degree[second] = 1
        self.edge[0] = self._cost(0, second)
        return self._cost(0, first) + self.edge[0]

    def _take_nearest(self, size: int) -> int:
        """The tree holds the nodes before this place in the order."""
        last = self.order[size - 1]
        nearest = size
        least: int = FOREVER
        for k in range(size, self.count):
            node = self.order[k]
            cost = self._cost(last, node)
            if cost < self.edge[node]:
                self.edge[node] = cost
                self.parent[node] = last
            if self.edge[node] < least:
                least = self.edge[node]
                nearest = k
        self.order[size], self.order[nearest] = self.order[nearest], self.order[size]
        return self.order[size]

    def edges_within(self, tour_cost: int) -> Bytes:
        """By rows: whether an edge may lie on a tour that costs no more."""
        count = self.count
        for node in range(count):
            self.prices[node] = self.best_prices[node]
        slack = SCALE * tour_cost - self._least_tree()
        is_kept: Bytes = flags(count * count)
        dearest: Longs = longs(count)
        for a in range(1, count):
            self._find_dearest(a, dearest)
            for b in range(1, count):
                is_kept[a * count + b] = a != b and self._cost(a, b) - dearest[b] <= slack
            is_kept[a] = is_kept[a * count] = self._cost(0, a) - self.edge[0] <= slack
        self.work += 3 * count * count
        return is_kept

    def _find_dearest(self, start: int, dearest: Longs) -> None:
        """On the tree's path to each node. An edge that is forced in would take its place."""
        for node in range(self.count):
            dearest[node] = FOREVER
        dearest[start] = -FOREVER
        node = start
        while node != 1:
            dearest[self.parent[node]] = max(dearest[node], self.edge[node])
            node = self.parent[node]
        for k in range(2, self.count):
            node = self.order[k]
            if dearest[node] == FOREVER:
                dearest[node] = max(dearest[self.parent[node]], self.edge[node])
