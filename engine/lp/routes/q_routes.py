"""A bound on the cost of a fleet's routes, by q-routes (Christofides, Mingozzi and Toth, 1981).

A q-route keeps within the capacity, but may visit a customer again, though not straight away. Each
customer has a price, and bears a part of the rest of its route's cost by its weight. No solution
costs less than if each customer had the q-route that is cheapest for it. All is in integers.
"""

from fzn_engine.arrays import Longs, doubles, longs
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import PRICE_SCALE

OUT_OF_REACH = 2**53
LAST_STEP = 0.01


class LoadedPaths:
    """For each load and customer, the two cheapest paths from a depot with different last arcs.

    Their labels are `2 * (load * count + customer)` and the next number.
    """

    def __init__(self, costs: Longs, firsts: Longs, weights: Longs, capacity: int) -> None:
        self.costs = costs  # by head, and then tail
        self.firsts = firsts  # from a depot
        self.weights = weights
        self.capacity = capacity
        self.count: int = len(weights)
        self.value = longs(2 * (capacity + 1) * self.count, OUT_OF_REACH)
        self.tail = longs(2 * (capacity + 1) * self.count, NONE)

    def label(self, load: int, node: int, avoided: int) -> int:
        """Of the cheapest that does not come from that customer."""
        best = 2 * (load * self.count + node)
        return best + 1 if self.tail[best] == avoided and avoided != NONE else best

    def find(self, prices: Longs) -> None:
        for load in range(1, self.capacity + 1):
            for node in range(self.count):
                if self.weights[node] == load:
                    self.value[self.label(load, node, NONE)] = self.firsts[node] - prices[node]
                elif self.weights[node] < load:
                    self._extend(load, node, prices[node])

    def _extend(self, load: int, node: int, price: int) -> None:
        best: int = OUT_OF_REACH
        second: int = OUT_OF_REACH
        best_tail: int = NONE
        second_tail: int = NONE
        for tail in range(self.count):
            value = self.value[self.label(load - self.weights[node], tail, node)]
            if value < OUT_OF_REACH and tail != node:
                value += self.costs[node * self.count + tail] - price
                if value < best:
                    second, second_tail, best, best_tail = best, best_tail, value, tail
                elif value < second:
                    second, second_tail = value, tail
        label = self.label(load, node, NONE)
        self.value[label], self.tail[label] = best, best_tail
        self.value[label + 1], self.tail[label + 1] = second, second_tail

    def before(self, label: int) -> int:
        if self.tail[label] == NONE:
            return NONE
        node = (label >> 1) % self.count
        return self.label((label >> 1) // self.count - self.weights[node], self.tail[label], node)


class QRoutes:
    def __init__(self, outward: LoadedPaths, homeward: LoadedPaths) -> None:
        """The second has the arcs reversed. Costs are scaled and below 2**43, loads below 2**8."""
        self.outward = outward
        self.homeward = homeward
        self.count: int = outward.count
        self.prices = longs(self.count)
        self.visits = doubles(self.count)  # by the chosen routes, each counted by its share
        self.direction = doubles(self.count)
        # By load, the cheapest route through one customer: its value and its two halves.
        self.through = longs(outward.capacity + 1)
        self.halves = longs(2 * outward.capacity + 2)
        self.bound = 0
        self.step = 1.0
        self.stalls = 0
        self.work = 0

    def is_rising(self) -> bool:
        return self.step >= LAST_STEP

    def rise(self, known_cost: int) -> None:
        """One step of the subgradient method."""
        self.outward.find(self.prices)
        if self.homeward is not self.outward:
            self.homeward.find(self.prices)
        self.work += self.count * self.outward.capacity * (self.count + self.outward.capacity // 2)
        for node in range(self.count):
            self.visits[node] = 0.0
        value: int = 0
        for node in range(self.count):
            value = min(OUT_OF_REACH, value + self.prices[node] + self._least_share(node))
        self.stalls += 1
        if value > PRICE_SCALE * self.bound:
            self.bound = min(known_cost, (value + PRICE_SCALE - 1) // PRICE_SCALE)
            self.stalls = 0
        elif self.stalls > 5:
            self.step *= 0.6
            self.stalls = 0
        self._move_prices(PRICE_SCALE * known_cost, value)

    def _move_prices(self, most: float, value: int) -> None:
        squares = 1e-9
        for node in range(self.count):
            self.direction[node] = 0.5 * (1 - self.visits[node]) + 0.5 * self.direction[node]
            squares += (1 - self.visits[node]) * (1 - self.visits[node])
        length = self.step * (most - max(0, value)) / squares
        for node in range(self.count):
            price = self.prices[node] + length * self.direction[node]
            self.prices[node] = int(max(-most, min(most, price)))

    def _least_share(self, node: int) -> int:
        weight = self.outward.weights[node]
        self._join_halves(node)
        least: int = OUT_OF_REACH
        chosen: int = NONE
        for load in range(weight, self.outward.capacity + 1):
            # One less, since a quotient may be rounded either way.
            share = weight * self.through[load] // load - 1
            if self.through[load] < OUT_OF_REACH and share < least:
                least, chosen = share, load
        if chosen != NONE:
            self._count_visits(self.outward, self.halves[2 * chosen], weight / chosen)
            onwards = self.homeward.before(self.halves[2 * chosen + 1])
            self._count_visits(self.homeward, onwards, weight / chosen)
        return least

    def _join_halves(self, node: int) -> None:
        outward = self.outward
        homeward = self.homeward
        weight = outward.weights[node]
        for load in range(outward.capacity + 1):
            self.through[load] = OUT_OF_REACH
        for there in range(weight, outward.capacity + 1):
            first = outward.label(there, node, NONE)
            for back in range(weight, outward.capacity + weight - there + 1):
                last = homeward.label(back, node, outward.tail[first])
                self._join(there + back - weight, node, first, last)
                if last & 1:
                    self._join(there + back - weight, node, first + 1, last - 1)

    def _join(self, load: int, node: int, first: int, last: int) -> None:
        if max(self.outward.value[first], self.homeward.value[last]) < OUT_OF_REACH:
            value = self.outward.value[first] + self.homeward.value[last] + self.prices[node]
            if value < self.through[load]:
                self.through[load] = value
                self.halves[2 * load] = first
                self.halves[2 * load + 1] = last

    def _count_visits(self, paths: LoadedPaths, label: int, share: float) -> None:
        while label != NONE:
            self.visits[(label >> 1) % self.count] += share
            label = paths.before(label)
