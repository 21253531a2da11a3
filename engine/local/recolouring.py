"""Tabu search for a colouring without conflicts (Hertz and de Werra; Galinier and Hao's tenure)."""

from collections.abc import Callable

from fzn_engine.arrays import Longs, ints, longs
from fzn_engine.model.constants import NONE, UNLIMITED
from fzn_engine.randomness import Random
from fzn_engine.sparse_set import SparseSet
from fzn_engine.structure.conflicts import ConflictGraph

BARRED = 1 << 24  # conflicts, that a colour has where it may not be used
POLL_WORK = 100_000


class Recolouring:
    """It keeps, for each vertex and colour, how many neighbours have that colour."""

    def __init__(self, graph: ConflictGraph, randomness: Random, poll: Callable[[], None]) -> None:
        self.graph = graph
        self.randomness = randomness
        self.poll = poll
        self.count = graph.variables.size
        self.width: int = graph.most - graph.least + 1
        self.used = self.width  # no higher colour is allowed
        self.colour = longs(self.count)
        self.clashes = ints(self.count * self.width)
        self.tabu_until = longs(self.count * self.width)
        self.troubled = SparseSet(self.count)
        self.conflicts = 0
        self.fewest = 0
        self.steps = 0
        self.work = 0

    def start_from(self, values: Longs, allowed: list[int]) -> bool:
        """With only these values. False if a vertex has none of them."""
        graph = self.graph
        self._bar_all_but(allowed)
        self.troubled.clear()
        self.conflicts = 0
        for vertex in range(self.count):
            self.colour[vertex] = NONE
        for is_greedy in range(2):
            for vertex in range(self.count):
                colour = values[graph.variables.at[vertex]] - graph.least
                if is_greedy and self.colour[vertex] == NONE:
                    colour = self._quietest(vertex)
                    if self.clashes[vertex * self.width + colour] >= BARRED:
                        return False
                    self._move(vertex, colour)
                elif not is_greedy and self._is_free(vertex, colour):
                    self._move(vertex, colour)
        self.fewest = self.conflicts
        return True

    def _bar_all_but(self, allowed: list[int]) -> None:
        graph = self.graph
        is_allowed = ints(self.width)
        self.used = 0
        value: int
        for value in allowed:
            is_allowed[value - graph.least] = True
            self.used = max(self.used, value - graph.least + 1)
        self.work += len(self.clashes) >> 1
        self.clashes = ints(len(self.clashes), BARRED)
        low: int
        high: int
        for vertex in range(self.count):
            for low, high in graph.model.ranges(graph.variables.at[vertex]):
                for colour in range(low - graph.least, high - graph.least + 1):
                    self.clashes[vertex * self.width + colour] = 0 if is_allowed[colour] else BARRED
        for i in range(0, graph.bans.size, 2):
            if graph.least <= graph.bans.at[i + 1] <= graph.most:
                cell = graph.bans.at[i] * self.width + graph.bans.at[i + 1] - graph.least
                self.clashes[cell] = BARRED

    def _is_free(self, vertex: int, colour: int) -> bool:
        return 0 <= colour < self.width and not self.clashes[vertex * self.width + colour]

    def _quietest(self, vertex: int) -> int:
        row = vertex * self.width
        best: int = 0
        for colour in range(self.used):
            best = colour if self.clashes[row + colour] < self.clashes[row + best] else best
        return best

    def _move(self, vertex: int, colour: int) -> None:
        neighbours = self.graph.neighbours
        old = self.colour[vertex]
        self.conflicts += self.clashes[vertex * self.width + colour]
        self.conflicts -= self.clashes[vertex * self.width + old] if old != NONE else 0
        self.colour[vertex] = colour
        self.work += 1 + (neighbours.length(vertex) >> 3)
        for k in range(neighbours.start[vertex], neighbours.start[vertex + 1]):
            other = neighbours.item[k]
            row = other * self.width
            self.clashes[row + colour] += 1
            if old != NONE:
                self.clashes[row + old] -= 1
            own = self.colour[other]
            if own == colour or (own == old and own != NONE):
                self.troubled.mark(other, self.clashes[row + own] > 0)
        self.troubled.mark(vertex, self.clashes[vertex * self.width + colour] > 0)

    def run(self, work: int) -> bool:
        """Return whether no conflict is left."""
        work_limit = self.work + work
        next_poll = self.work + POLL_WORK
        while self.conflicts and self.work < work_limit:
            self.steps += 1
            self._step()
            self.fewest = min(self.fewest, self.conflicts)
            if self.work >= next_poll:
                next_poll = self.work + POLL_WORK
                self.poll()
        return not self.conflicts

    def _step(self) -> None:
        """The best move that is not tabu, or that beats the fewest conflicts so far."""
        best: int = NONE
        best_change: int = BARRED >> 1
        ties: int = 0
        self.work += 4 + (self.troubled.size * self.used >> 4)
        for k in range(self.troubled.size):
            row = self.troubled.at[k] * self.width
            own = row + self.colour[self.troubled.at[k]]
            now = self.clashes[own]
            for cell in range(row, row + self.used):
                change = self.clashes[cell] - now
                if change > best_change or cell == own:
                    continue
                if self.tabu_until[cell] > self.steps and self.conflicts + change >= self.fewest:
                    continue
                ties = 1 if change < best_change else ties + 1
                best_change = change
                if ties == 1 or not self.randomness.below(ties):
                    best = cell
        if best != NONE:
            vertex = best // self.width
            tenure = 1 + self.randomness.below(10) + 6 * self.troubled.size // 10
            self.tabu_until[vertex * self.width + self.colour[vertex]] = self.steps + tenure
            self._move(vertex, best % self.width)

    def values(self) -> Longs:
        """By variable. Those that are no vertex are left open."""
        graph = self.graph
        values: Longs = longs(graph.model.variable_count, UNLIMITED)
        for vertex in range(self.count):
            values[graph.variables.at[vertex]] = graph.least + self.colour[vertex]
        return values
