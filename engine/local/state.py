"""The values, the running sums and counts that follow from them, and the way to undo a move."""

from fzn_engine.arrays import Longs, flags, grown, ints, longs
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.constants import FIRST_GLOBAL, NONE
from fzn_engine.model.plan import Condition, Variable


class State:
    """All that a move can change lies in `cells`, so that one trail undoes it.

    A variable's cell has its own number. Then come each constraint's sum and violation, then the
    tallies. The sum of a constraint with a tally is the number of its values that are repeats.
    """

    def __init__(self, wiring: Wiring) -> None:
        count: int = wiring.model.constraint_count
        self.wiring = wiring
        self.model = wiring.model
        self.domains = wiring.domains
        self.cells = longs(wiring.cell_count)
        self.sums = wiring.model.variable_count
        self.trail = longs(1024)
        self.trail_size = 0
        self.work = 0
        self.is_test = flags(count)  # it defines its condition, so only its truth matters
        self.definer = ints(wiring.model.variable_count, NONE)
        # The constraints that wait to be measured, in one list for each depth.
        self.depth = ints(count)
        self.first_waiting = ints(count + 1, NONE)
        self.next_waiting = ints(count)
        self.is_waiting = flags(count)
        self.waiting_count = 0
        self.least_depth = 0

    def write(self, cell: int, value: int) -> None:
        if self.trail_size == len(self.trail):
            self._grow()
        self.trail[self.trail_size] = cell
        self.trail[self.trail_size + 1] = self.cells[cell]
        self.trail_size += 2
        self.cells[cell] = value

    def _grow(self) -> None:
        self.trail = grown(self.trail, 0)

    def undo(self) -> None:
        self.work += self.trail_size >> 4
        while self.trail_size:
            self.trail_size -= 2
            self.cells[self.trail[self.trail_size]] = self.trail[self.trail_size + 1]

    def assign(self, x: Variable, value: int) -> None:
        wiring = self.wiring
        old = self.cells[x]
        if old == value:
            return
        self.write(x, value)
        self.work += 1 + (wiring.uses.length(x) >> 1)
        for use in range(wiring.uses.start[x], wiring.uses.start[x + 1]):
            constraint = wiring.uses.item[use]
            weight = wiring.uses.weight[use]
            if weight and self.model.kind.at[constraint] < FIRST_GLOBAL:
                self._add_to_sum(constraint, weight * (value - old))
                continue
            if weight:
                self.add_to_tally(constraint, old, -weight)
                self.add_to_tally(constraint, value, weight)
            self.wake(constraint)

    def _add_to_sum(self, row: int, change: int) -> None:
        least = self.wiring.least[row]
        most = self.wiring.most[row]
        old = self.cells[self.sums + row]
        self.write(self.sums + row, old + change)
        held = least <= old <= most
        holds = least <= old + change <= most
        if held != holds or not (holds or self.is_test[row]):
            self.wake(row)

    def add_to_tally(self, constraint: int, value: int, weight: int) -> None:
        cell = self.wiring.tally[constraint] + value - self.wiring.least[constraint]
        old = self.cells[cell]
        self.write(cell, old + weight)
        if old and old + weight:
            self.write(self.sums + constraint, self.cells[self.sums + constraint] + weight)

    def tally(self, constraint: int, value: int) -> int:
        wiring = self.wiring
        if wiring.least[constraint] <= value <= wiring.most[constraint]:
            return self.cells[wiring.tally[constraint] + value - wiring.least[constraint]]
        return 0

    def is_true(self, condition: Condition) -> bool:
        return self.cells[condition >> 1] != condition & 1

    def offer(self, constraint: int, x: Variable, value: int) -> int:
        """Say what a constraint would have a variable be. Return how far from that it stays."""
        if self.definer[x] == constraint:
            self.assign(x, self.domains.nearest(x, value))
        return abs(self.cells[x] - value)

    def wake(self, constraint: int) -> None:
        if self.is_waiting[constraint]:
            return
        depth = self.depth[constraint]
        self.is_waiting[constraint] = True
        self.next_waiting[constraint] = self.first_waiting[depth]
        self.first_waiting[depth] = constraint
        self.waiting_count += 1
        if depth and (depth < self.least_depth or not self.least_depth):
            self.least_depth = depth

    def take_waiting(self) -> int:
        """Definitions come by depth, and the rest, at depth 0, after them. NONE if none waits.

        The caller clears `is_waiting`, so that a definition does not wake itself.
        """
        if not self.waiting_count:
            return NONE
        while self.least_depth and self.first_waiting[self.least_depth] == NONE:
            self.least_depth += 1
            if self.least_depth > self.wiring.deepest:
                self.least_depth = 0
        constraint = self.first_waiting[self.least_depth]
        self.first_waiting[self.least_depth] = self.next_waiting[constraint]
        self.waiting_count -= 1
        return constraint

    def reset(self, values: Longs) -> None:
        """Take other values, or the nearest that the domains have. Every constraint then waits."""
        wiring = self.wiring
        for cell in range(len(self.cells)):
            self.cells[cell] = self.domains.nearest(cell, values[cell]) if cell < self.sums else 0
        for constraint in range(self.model.constraint_count):
            if not wiring.is_used[constraint]:
                continue
            wiring.list_terms(constraint)
            for i in range(0, wiring.terms.size, 2):
                value = self.cells[wiring.terms.at[i]]
                weight = wiring.terms.at[i + 1]
                if self.model.kind.at[constraint] < FIRST_GLOBAL:
                    self.cells[self.sums + constraint] += weight * value
                elif weight:
                    self.add_to_tally(constraint, value, weight)
            self.trail_size = 0
            self.work += 4 + wiring.terms.size
            self.wake(constraint)
