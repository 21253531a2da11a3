"""The edges that a tour must use and those that it may not, with a way back."""

from fzn_engine.arrays import flags, longs
from fzn_engine.lp.constants import BANNED, REQUIRED, UNDECIDED
from fzn_engine.stack import Stack


class Edges:
    def __init__(self, count: int) -> None:
        self.count = count
        self.states = flags(count * count)
        self.required = longs(count)  # at each node
        self.possible = longs(count, count - 1)
        self.open_count: int = count * (count - 1) // 2
        self.trail = Stack()
        for node in range(count):
            self.states[node * count + node] = BANNED

    def state(self, a: int, b: int) -> int:
        return self.states[a * self.count + b]

    def is_free(self, a: int, b: int) -> bool:
        return self.state(a, b) == UNDECIDED

    def ban(self, a: int, b: int) -> None:
        self.trail.push(a * self.count + b)
        self._note(a, b, BANNED, 1)

    def require(self, a: int, b: int) -> None:
        self.trail.push(a * self.count + b)
        self._note(a, b, REQUIRED, 1)

    def undo(self, size: int) -> None:
        while self.trail.size > size:
            edge = self.trail.pop()
            self._note(edge // self.count, edge % self.count, self.states[edge], -1)

    def _note(self, a: int, b: int, state: int, sign: int) -> None:
        self.states[a * self.count + b] = self.states[b * self.count + a] = (
            state if sign > 0 else UNDECIDED
        )
        if state == REQUIRED:
            self.required[a] += sign
            self.required[b] += sign
        else:
            self.possible[a] -= sign
            self.possible[b] -= sign
            self.open_count -= sign

    def settle(self) -> bool:
        """Give each node exactly two edges, as far as that is forced. False if it cannot be."""
        size: int = -1
        while size < self.trail.size:
            size = self.trail.size
            for node in range(self.count):
                if self.required[node] > 2 or self.possible[node] < 2:
                    return False
                if (self.required[node] == 2) != (self.possible[node] == 2):
                    self._decide(node, self.possible[node] == 2)
        return True

    def _decide(self, node: int, are_required: bool) -> None:
        for other in range(self.count):
            if self.is_free(node, other) and are_required:
                self.require(node, other)
            elif self.is_free(node, other):
                self.ban(node, other)
