"""Constraints on an array as a whole: its rows, its order, and its cycles."""

from fzn_engine.arrays import grown, longs
from fzn_engine.local.automata import Automata
from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State
from fzn_engine.model.constants import NONE


class TableMeasure(Measure):
    """The fewest values in which it differs from a row."""

    def violation(self, constraint: int) -> int:
        xs = self.word(constraint, 0)
        cells = self.word(constraint, 1)
        width = self.length(xs)
        least = width
        row: int = 0
        while least and row < self.length(cells):
            differences: int = 0
            for i in range(width):
                differences += 1 if self.value_at(xs, i) != self.item(cells, row + i) else 0
                if differences >= least:
                    break
            least = min(least, differences)
            row += width
            self.state.work += 1
        return least


class RegularMeasure(Measure):
    """The fewest symbols to change."""

    def __init__(self, state: State) -> None:
        Measure.__init__(self, state)
        self.costs = longs(0)  # by state, for two layers in turn
        self.automata = Automata(state.domains)

    def violation(self, constraint: int) -> int:
        automata = self.automata
        automata.select(constraint)
        xs = automata.xs
        state = automata.start
        self.state.work += self.length(xs) >> 3
        for i in range(self.length(xs)):
            state = automata.read(state, self.value_at(xs, i))
        return 0 if automata.accepts(state) else self._distance(xs)

    def _distance(self, xs: int) -> int:
        size = self.automata.state_count + 1
        endless = self.length(xs) + 1
        if len(self.costs) < 2 * size:
            self.costs = grown(self.costs, 2 * size)
        for q in range(size):
            self.costs[q] = 0 if q == self.automata.start else endless
        for i in range(self.length(xs)):
            self._advance(self.automata.symbol_of(self.value_at(xs, i)), i & 1, endless)
            self.poll_at(i)
        last = size * (self.length(xs) & 1)
        least = endless
        for q in range(1, size):
            if self.automata.accepts(q):
                least = min(least, self.costs[last + q])
        return least

    def _advance(self, own: int, layer: int, endless: int) -> None:
        automata = self.automata
        size = automata.state_count + 1
        after = size * (1 - layer)
        for q in range(size):
            self.costs[after + q] = endless
        for q in range(1, size):
            cost = self.costs[size * layer + q]
            for symbol in range(automata.symbol_count if cost < endless else 0):
                cell = after + automata.next_state(q, symbol)
                self.costs[cell] = min(self.costs[cell], cost + (0 if symbol == own else 1))
        self.state.work += 1 + (size * automata.symbol_count >> 3)


class LexMeasure(Measure):
    def violation(self, constraint: int) -> int:
        xs = self.word(constraint, 0)
        ys = self.word(constraint, 1)
        for i in range(min(self.length(xs), self.length(ys))):
            self.state.work += 1
            if self.value_at(xs, i) != self.value_at(ys, i):
                return 1 if self.value_at(xs, i) > self.value_at(ys, i) else 0
        return 1 if self.length(xs) + self.word(constraint, 2) > self.length(ys) else 0


class ValueChainMeasure(Measure):
    def violation(self, constraint: int) -> int:
        order = self.word(constraint, 0)
        xs = self.word(constraint, 1)
        violation: int = 0
        before: int = NONE
        for k in range(self.length(order)):
            place: int = 0
            while place < self.length(xs) and self.value_at(xs, place) != self.item(order, k):
                place += 1
            self.state.work += 1 + (place >> 2)
            violation += 1 if place <= before and place < self.length(xs) else 0
            before = place
        return violation


class SequentialChainMeasure(Measure):
    def violation(self, constraint: int) -> int:
        xs = self.word(constraint, 0)
        violation: int = 0
        highest: int = 0
        self.state.work += self.length(xs) >> 2
        for i in range(self.length(xs)):
            violation += max(0, self.value_at(xs, i) - highest - 1)
            highest = max(highest, self.value_at(xs, i))
        return violation


class InverseMeasure(Measure):
    def violation(self, constraint: int) -> int:
        return self._side(constraint, 0, 2) + self._side(constraint, 2, 0)

    def _side(self, constraint: int, own: int, other: int) -> int:
        """Only the first call sets anything: the second array is the one that may be defined."""
        f = self.word(constraint, own)
        g = self.word(constraint, other)
        violation: int = 0
        self.state.work += self.length(f) >> 1
        for i in range(self.length(f)):
            j = self.value_at(f, i) - self.word(constraint, other + 1)
            wanted = i + self.word(constraint, own + 1)
            if not 0 <= j < self.length(g):
                violation += 1
            elif self.value_at(g, j) != wanted:
                is_off = own != 0 or self.state.offer(constraint, self.item(g, j), wanted) != 0
                violation += 1 if is_off else 0
        return violation


class CircuitMeasure(Measure):
    """The nodes that nothing leads to, and the pieces beyond the first."""

    def __init__(self, state: State, may_skip: bool) -> None:
        Measure.__init__(self, state)
        self.may_skip = may_skip
        self.stamp = 0
        self.entered = longs(0)
        self.visited = longs(0)

    def violation(self, constraint: int) -> int:
        xs = self.word(constraint, 0)
        first = self.word(constraint, 1)
        count = self.length(xs)
        if len(self.visited) < count:
            self.entered = longs(count)
            self.visited = longs(count)
        self.stamp += 1
        self.state.work += count >> 1
        violation: int = 0
        pieces: int = 0
        for start in range(count):
            following = self.value_at(xs, start) - first
            if not 0 <= following < count or self.entered[following] == self.stamp:
                violation += 1
            else:
                self.entered[following] = self.stamp
            if following == start:
                violation += 0 if self.may_skip else 1
            elif self.visited[start] != self.stamp:
                pieces += 1
                node = start
                while 0 <= node < count and self.visited[node] != self.stamp:
                    self.visited[node] = self.stamp
                    node = self.value_at(xs, node) - first
        return violation + max(0, pieces - 1)
