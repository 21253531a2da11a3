"""The earliest time by which a changing set of tasks can all be done (a Theta-Lambda tree)."""

from fzn_engine.arrays import longs
from fzn_engine.core.constants import FOREVER

NEVER = -FOREVER - FOREVER // 2  # the end of no task; adding every length leaves it below all times


class Envelope:
    """The leaves are tasks in the order of their earliest starts.

    A task is *in* the set, or out of it, or *gray*. Each node knows the total length and the
    earliest end of its tasks, both without gray ones and with the one that makes it largest.
    """

    def __init__(self, count: int) -> None:
        self.first_leaf = 1
        while self.first_leaf < count:
            self.first_leaf *= 2
        self.length = longs(2 * self.first_leaf)
        self.end = longs(2 * self.first_leaf, NEVER)
        self.gray_length = longs(2 * self.first_leaf)
        self.gray_end = longs(2 * self.first_leaf, NEVER)

    def put_in(self, leaf: int, start: int, length: int) -> None:
        """This and the next two change only the leaf: follow them with `update` or `rebuild`."""
        node = self.first_leaf + leaf
        self.length[node] = self.gray_length[node] = length
        self.end[node] = self.gray_end[node] = start + length

    def make_gray(self, leaf: int) -> None:
        self.length[self.first_leaf + leaf] = 0
        self.end[self.first_leaf + leaf] = NEVER

    def take_out(self, leaf: int) -> None:
        self.put_in(leaf, NEVER, 0)

    def is_in(self, leaf: int) -> bool:
        return self.end[self.first_leaf + leaf] != NEVER

    def update(self, leaf: int) -> None:
        node = (self.first_leaf + leaf) >> 1
        while node:
            self._combine(node)
            node >>= 1

    def rebuild(self) -> None:
        for node in range(self.first_leaf - 1, 0, -1):
            self._combine(node)

    def _combine(self, node: int) -> None:
        left = 2 * node
        right = left + 1
        self.length[node] = self.length[left] + self.length[right]
        self.end[node] = max(self.end[right], self.end[left] + self.length[right])
        self.gray_length[node] = max(
            self.gray_length[left] + self.length[right],
            self.length[left] + self.gray_length[right],
        )
        self.gray_end[node] = max(
            self.gray_end[right],
            self.end[left] + self.gray_length[right],
            self.gray_end[left] + self.length[right],
        )

    def first_critical(self, node: int) -> int:
        """The leaf from which a node's tasks, run without a pause, reach its earliest end."""
        while node < self.first_leaf:
            node = 2 * node + (self.end[node] == self.end[2 * node + 1])
        return node - self.first_leaf

    def critical_with_gray(self, want_gray: bool) -> int:
        """For the earliest end with a gray task: that task, or else the first critical leaf."""
        node: int = 1
        while node < self.first_leaf:
            left = 2 * node
            if self.gray_end[node] == self.gray_end[left + 1]:
                node = left + 1
            elif self.gray_end[node] == self.gray_end[left] + self.length[left + 1]:
                node = left
            else:
                return self._longest_gray(left + 1) if want_gray else self.first_critical(left)
        return node - self.first_leaf

    def _longest_gray(self, node: int) -> int:
        while node < self.first_leaf:
            left = 2 * node
            node = left + (self.gray_length[node] != self.gray_length[left] + self.length[left + 1])
        return node - self.first_leaf
