"""Rounded capacity cuts: a set of customers needs a path for each vehicle's load that it holds."""

from fzn_engine.arrays import doubles, flags, longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program

LEAST_VIOLATION = 0.05


class Capacities(Separator):
    """From each customer a set grows by the one that is most firmly joined to it."""

    def __init__(
        self, program: Program, graph: list[dict[int, int]], weights: dict[int, int], capacity: int
    ) -> None:
        Separator.__init__(self, program)
        self.graph: list[dict[int, int]] = graph  # as for subtours
        self.nodes = longs_of(list(weights))
        self.weights = longs_of(list(weights.values()))
        self.count: int = len(weights)
        self.capacity = capacity
        self.between = doubles(self.count * self.count)  # the arcs in both directions
        self.joined = doubles(self.count)  # to the set
        self.members = longs(self.count)
        self.is_member = flags(self.count)
        self.is_covered = flags(self.count)  # by a cut of this round
        self.seed = 0

    def separate(self) -> None:
        count = self.count
        self.store.spend(10 * count * count)
        for a in range(count):
            self.is_covered[a] = False
            for b in range(a):
                value = self.mark_value(self._mark(a, b)) + self.mark_value(self._mark(b, a))
                self.between[a * count + b] = self.between[b * count + a] = value
        for _ in range(count):
            self.seed = (self.seed + 1) % count
            if not self.is_covered[self.seed] and self.may_go_on():
                self._grow()

    def _mark(self, tail: int, head: int) -> int:
        return self.graph[self.nodes[tail]].get(self.nodes[head], 0)

    def _paths(self, load: int) -> int:
        return max(1, (load + self.capacity - 1) // self.capacity)

    def _grow(self) -> None:
        for k in range(self.count):
            self.joined[k] = 0.0
            self.is_member[k] = False
        inside = 0.0
        deepest = LEAST_VIOLATION
        load: int = 0
        best_size: int = 0
        size: int = 0
        k = self.seed
        while k != NONE:
            inside += self.joined[k]
            load += self.weights[k]
            self.members[size] = k
            size += 1
            # A small cut is sparse, so a larger one has to be deeper by far.
            depth = (inside - size + self._paths(load)) / (1 + size / 10)
            if depth > deepest:
                deepest, best_size = depth, size
            k = self._add(k)
        if best_size:
            self._cut(best_size)

    def _add(self, member: int) -> int:
        """Return the next."""
        self.is_member[member] = True
        self.store.spend(self.count // 2)
        nearest: int = NONE
        firmest = 1e-6
        for k in range(self.count):
            self.joined[k] += self.between[member * self.count + k]
            if not self.is_member[k] and self.joined[k] > firmest:
                nearest, firmest = k, self.joined[k]
        return nearest

    def _cut(self, size: int) -> None:
        load: int = 0
        marks = []
        for i in range(size):
            load += self.weights[self.members[i]]
            self.is_covered[self.members[i]] = i < 2 or self.is_covered[self.members[i]]
            for j in range(size):
                marks.append((1, self._mark(self.members[i], self.members[j]) if i != j else 0))
        self.offer_on_marks(marks, size - self._paths(load))
