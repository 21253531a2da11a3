"""The least 1-tree: a tree on all nodes but node 0, and two edges at that one. A tour is one.

Prices on the nodes change the cost of every tour alike. They are integers, so all is exact.
"""

from fzn_engine.arrays import Longs, longs
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.lp.constants import BANNED, PRICE_SCALE, REQUIRED
from fzn_engine.lp.routes.edges import Edges

PREFERENCE = 2**50  # puts a required edge before all others


class OneTree:
    def __init__(self, costs: Longs, edges: Edges) -> None:
        """The costs are symmetric, by rows, not negative, and less than 2**37."""
        self.costs = costs
        self.edges = edges
        self.count: int = edges.count
        self.prices = longs(self.count)
        # Node 1 is the root, and `order` lists parents before their children.
        self.order = longs(self.count)
        self.parent = longs(self.count)  # at node 0, the end of its dearer edge
        self.rank = longs(self.count)  # of the edge to the parent
        self.other_end = 0  # of node 0's cheaper edge
        self.degree = longs(self.count)
        self.dearest = longs(self.count)
        self.work = 0

    def cost(self, a: int, b: int) -> int:
        return PRICE_SCALE * self.costs[a * self.count + b] + self.prices[a] + self.prices[b]

    def _rank(self, a: int, b: int) -> int:
        state = self.edges.state(a, b)
        if state == BANNED:
            return FOREVER
        return self.cost(a, b) - (PREFERENCE if state == REQUIRED else 0)

    def span(self) -> int:
        """By Prim's algorithm. Return its cost less what the prices add to a tour, or FOREVER."""
        for node in range(self.count):
            self.order[node] = node
            self.rank[node] = FOREVER
            self.degree[node] = 0
        self.work += self.count * self.count // 2 + self.edges.open_count
        if not self._attach_first():
            return FOREVER
        total = self._add(0, self.other_end) + self._add(0, self.parent[0])
        for size in range(2, self.count):
            node = self._take_nearest(size)
            if self.rank[node] == FOREVER:
                return FOREVER
            total += self._add(node, self.parent[node])
        for node in range(self.count):
            total -= 2 * self.prices[node]
        return total

    def _add(self, a: int, b: int) -> int:
        self.degree[a] += 1
        self.degree[b] += 1
        return self.cost(a, b)

    def _attach_first(self) -> bool:
        least: int = FOREVER
        self.other_end = NONE
        for node in range(1, self.count):
            rank = self._rank(0, node)
            if rank < least:
                self.rank[0], self.parent[0] = least, self.other_end
                least, self.other_end = rank, node
            elif rank < self.rank[0]:
                self.rank[0], self.parent[0] = rank, node
        return self.rank[0] != FOREVER

    def _take_nearest(self, size: int) -> int:
        """The tree holds the nodes before this place in the order."""
        last = self.order[size - 1]
        nearest = size
        least: int = FOREVER
        for k in range(size, self.count):
            node = self.order[k]
            rank = self._rank(last, node)
            if rank < self.rank[node]:
                self.rank[node] = rank
                self.parent[node] = last
            if self.rank[node] < least:
                least = self.rank[node]
                nearest = k
        self.order[size], self.order[nearest] = self.order[nearest], self.order[size]
        return self.order[size]

    def ban_beyond(self, slack: int) -> None:
        """Ban each edge that would add more, in place of the dearest that it could push out."""
        self.work += 3 * self.count * self.count
        for a in range(1, self.count):
            self._find_dearest(a)
            self.dearest[0] = self.rank[0]
            for b in range(a):
                if self.edges.is_free(a, b) and self.cost(a, b) - self.dearest[b] > slack:
                    self.edges.ban(a, b)

    def _find_dearest(self, start: int) -> None:
        """On the tree's path to each node."""
        dearest = self.dearest
        for node in range(self.count):
            dearest[node] = FOREVER
        dearest[start] = -PREFERENCE
        node = start
        while node != 1:
            dearest[self.parent[node]] = max(dearest[node], self.rank[node])
            node = self.parent[node]
        for k in range(2, self.count):
            node = self.order[k]
            if dearest[node] == FOREVER:
                dearest[node] = max(dearest[self.parent[node]], self.rank[node])
