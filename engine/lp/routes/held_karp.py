"""The bound of Held and Karp (1971) on the cost of a tour, and branch and bound with it.

The prices of the nodes are moved, by the subgradient method, to make the least 1-tree more like a
tour. A branch bans or requires an edge at a node that has too many.
"""

from fzn_engine.arrays import doubles, longs
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.lp.constants import PRICE_SCALE
from fzn_engine.lp.routes.one_tree import OneTree
from fzn_engine.stack import Stack

LAST_STEP = 0.002  # at the root
BRANCH_STEPS = 25


class HeldKarp:
    def __init__(self, tree: OneTree, tour_cost: int) -> None:
        self.tree = tree
        self.edges = tree.edges
        self.count: int = tree.count
        self.tour_cost = tour_cost  # of the best that is known
        self.tour = longs(0)  # successors, if it has found a better one itself
        self.bound = 0  # no tour costs less
        self.best: int = -1  # of the present ascent, scaled
        self.best_prices = longs(self.count)
        self.direction = doubles(self.count)
        self.step = 1.0
        self.stalls = 0
        self.branches = Stack()  # for each open one: the prices, the trail's size and the edge
        self.explored = 0.0  # the part of the whole tree
        self.shares: list[float] = [1.0]  # of the present branch, and of those that are open

    # The root

    def is_rising(self) -> bool:
        return self.step >= LAST_STEP

    def rise(self) -> None:
        self._ascend(10)
        self.bound = min(self.tour_cost, (self.best + PRICE_SCALE - 1) // PRICE_SCALE)

    def ban_beyond(self, cost: int) -> None:
        """The edges that lie on no tour within this cost."""
        for node in range(self.count):
            self.tree.prices[node] = self.best_prices[node]
        value = self.tree.span()
        if value != FOREVER:
            self.tree.ban_beyond(PRICE_SCALE * cost - value)

    def _is_refuted(self) -> bool:
        return self.best > PRICE_SCALE * (self.tour_cost - 1)

    def _ascend(self, patience: int) -> None:
        tree = self.tree
        value = tree.span()
        self.stalls += 1
        if value > self.best:
            self.best = value
            self.stalls = 0
            for node in range(self.count):
                self.best_prices[node] = tree.prices[node]
        elif self.stalls > patience:
            self.step *= 0.6
            self.stalls = 0
        if self._is_refuted() or not self._move_prices(value):
            self.step = 0.0

    def _move_prices(self, value: int) -> bool:
        """False if the 1-tree is a tour."""
        tree = self.tree
        squares: int = 0
        for node in range(self.count):
            self.direction[node] = 0.7 * (tree.degree[node] - 2) + 0.3 * self.direction[node]
            squares += (tree.degree[node] - 2) * (tree.degree[node] - 2)
        if not squares:
            self._note_tour(value // PRICE_SCALE)
            return False
        most: float = PRICE_SCALE * self.tour_cost
        length = self.step * (most - max(0, value)) / squares
        for node in range(self.count):
            price = max(-most, min(most, tree.prices[node] + length * self.direction[node]))
            tree.prices[node] = int(price)
        return True

    def _note_tour(self, cost: int) -> None:
        """The tree is a path from one neighbour of node 0 up to the root, and down again."""
        tree = self.tree
        self.tour_cost = cost
        self.tour = longs(self.count)
        self.tour[0] = node = tree.other_end
        while node != 1:
            self.tour[node] = tree.parent[node]
            node = tree.parent[node]
        node = tree.parent[0]
        self.tour[node] = 0
        while node != 1:
            self.tour[tree.parent[node]] = node
            node = tree.parent[node]

    # Branch and bound

    def explore(self) -> None:
        """One branch. After the last, the bound is the best tour's cost."""
        if self.edges.settle() and self._may_hold_better():
            self._branch()
            return
        self.explored += self.shares.pop()
        branches = self.branches
        if not branches.size:
            self.bound = self.tour_cost
            return
        b, a = branches.pop(), branches.pop()
        self.edges.undo(branches.pop())
        for node in range(self.count - 1, -1, -1):
            self.tree.prices[node] = branches.pop()
        self.edges.ban(a, b)

    def _may_hold_better(self) -> bool:
        self.best, self.step, self.stalls = -1, 1.0, 0
        for _ in range(BRANCH_STEPS):
            self._ascend(2)
            if not self.step:
                return False
        self.ban_beyond(self.tour_cost - 1)
        return True

    def _branch(self) -> None:
        """On the dearest free edge at such a node, if the bans have left any."""
        tree = self.tree
        chosen: int = NONE
        dearest: int = -FOREVER
        for node in range(2, self.count):
            parent = tree.parent[node]
            is_crowded = max(tree.degree[node], tree.degree[parent]) > 2
            if is_crowded and self.edges.is_free(node, parent) and self._worth(node) > dearest:
                chosen, dearest = node, self._worth(node)
        if chosen == NONE:
            chosen = 0  # only an edge at node 0 can be the third
        a, b = chosen, tree.parent[chosen]
        b = tree.other_end if not a and not self.edges.is_free(a, b) else b
        for node in range(self.count):
            self.branches.push(tree.prices[node])
        self.branches.extend([self.edges.trail.size, a, b])
        self.shares += [self.shares.pop() / 2] * 2
        self.edges.require(a, b)

    def _worth(self, node: int) -> int:
        return self.tree.costs[node * self.count + self.tree.parent[node]]
