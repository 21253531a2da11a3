"""Heads and tails in the window of a shop, and a longest path through it."""

from fzn_engine.arrays import Doubles, ints, longs
from fzn_engine.local.schedules.constants import AFTER, BEFORE, LONG_AGO
from fzn_engine.local.schedules.sequences import MachineOrders
from fzn_engine.model.constants import NONE
from fzn_engine.randomness import Random


class CriticalPath:
    """A *tail* is the longest way from a point's start to the goal, such as the makespan.

    A deadline is a tail too, so that head and tail pass the *target* if it is missed.
    """

    def __init__(self, orders: MachineOrders, randomness: Random) -> None:
        self.orders = orders
        self.layout = orders.layout
        self.randomness = randomness
        self.goal: int = self.layout.costed.at[0] if self.layout.costed.size else NONE
        self.target = 0
        self.tail = longs(len(orders.head), LONG_AGO)
        self.own_tail = longs(orders.count)
        self.longest = 0
        self.witness = 0  # a point on such a path
        # By place on the path: its point, and the head and tail of that but for its machine.
        self.at = ints(orders.count)
        self.ready = longs(orders.count)
        self.rest = longs(orders.count)
        self.size = 0

    def aim(self, target: int) -> None:
        self.target = target
        for point in range(self.orders.count):
            self.read_mode(point)

    def read_mode(self, point: int) -> None:
        high = self.layout.high.at[self.layout.mode[point]]
        self.own_tail[point] = 0 if point == self.goal else self.target - high

    def rest_of(self, point: int) -> int:
        return max(self.own_tail[point], self.layout.reach(4 * point + AFTER, self.tail))

    def measure(self) -> None:
        self.update(self.orders.first, self.orders.end - 1)

    def update(self, first: int, last: int) -> None:
        """After a change between these places, which no earlier head or later tail feels."""
        orders = self.orders
        longest: int = LONG_AGO
        witness: int = 0
        for place in range(last, orders.first - 1, -1):
            point = orders.order[place]
            tail = max(self.rest_of(point), orders.gap[point] + self.tail[orders.later[point]])
            self.tail[point] = tail
            if orders.head[point] + tail > longest and place < first:
                longest = orders.head[point] + tail
                witness = point
        for place in range(first, orders.end):
            point = orders.order[place]
            head = max(orders.ready(point), orders.machine_ready(point))
            orders.head[point] = head
            if head + self.tail[point] > longest:
                longest = head + self.tail[point]
                witness = point
        self.longest = longest
        self.witness = witness
        self.layout.spend(4 * (orders.end - first + last - orders.first))

    def blur(self, keys: Doubles, part: float) -> None:
        for point in range(self.orders.count):
            keys[point] = (1 - part) * self.orders.head[point] - part * self.tail[point]

    def trace(self) -> None:
        orders = self.orders
        self.size = 0
        self._walk(self.witness, BEFORE)
        for k in range(self.size >> 1):
            self.at[k], self.at[self.size - 1 - k] = self.at[self.size - 1 - k], self.at[k]
        self.size -= 1
        self._walk(self.witness, AFTER)
        for k in range(self.size):
            self.ready[k] = orders.ready(self.at[k])
            self.rest[k] = self.rest_of(self.at[k])
        self.layout.work += 15 * self.size

    def _walk(self, point: int, side: int) -> None:
        orders = self.orders
        last: int = NONE
        while point != last and orders.has(point):
            self.at[self.size] = last = point
            self.size += 1
            if side == BEFORE:
                point = orders.cause(point, side, orders.head, self.randomness.bits())
            else:
                point = orders.cause(point, side, self.tail, self.randomness.bits())
