"""One tour as an array, in which a path can be reversed and that can be taken back."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.local.routes.roads import Roads
from fzn_engine.stack import Stack


class Ring:
    def __init__(self, roads: Roads) -> None:
        self.roads = roads
        self.count: int = roads.count
        self.order = longs(self.count)
        self.place = longs(self.count)
        self.is_mirrored = False  # the tour runs down the array
        self.log = Stack()  # the two ends of each path that was reversed

    def read(self, successors: Longs) -> None:
        node: int = 0
        for k in range(self.count):
            self.order[k] = node
            self.place[node] = k
            node = successors[node]
        self.is_mirrored = False
        self.log.size = 0

    def write(self, successors: Longs) -> None:
        for node in range(self.count):
            successors[node] = self.after(node)
        self.roads.work += self.count

    def beside(self, node: int, is_ahead: bool) -> int:
        if is_ahead != self.is_mirrored:
            return self.order[self.place[node] + 1 if self.place[node] + 1 < self.count else 0]
        return self.order[self.place[node] - 1 if self.place[node] else self.count - 1]

    def after(self, node: int) -> int:
        return self.beside(node, True)

    def before(self, node: int) -> int:
        return self.beside(node, False)

    def steps(self, start: int, node: int) -> int:
        """From one node onwards to the other."""
        steps = self.place[node] - self.place[start]
        steps = -steps if self.is_mirrored else steps
        return steps if steps >= 0 else steps + self.count

    def reverse(self, first: int, last: int) -> None:
        self.log.push(first)
        self.log.push(last)
        self._reverse(first, last)

    def undo(self, log_size: int) -> None:
        while self.log.size > log_size:
            last = self.log.pop()
            self._reverse(last, self.log.pop())

    def _reverse(self, first: int, last: int) -> None:
        """To reverse the rest, and then read the array the other way, is the same."""
        length = self.steps(first, last) + 1
        low = self.place[last if self.is_mirrored else first]
        if 2 * length > self.count:
            low = (low + length) % self.count
            length = self.count - length
            self.is_mirrored = not self.is_mirrored
        high = (low + length - 1 + self.count) % self.count
        self.roads.work += 10 + length
        for _ in range(length >> 1):
            self.order[low], self.order[high] = self.order[high], self.order[low]
            self.place[self.order[low]] = low
            self.place[self.order[high]] = high
            low = low + 1 if low + 1 < self.count else 0
            high = high - 1 if high else self.count - 1
