"""A partial assignment: bounds for each variable, and the sums of the rows over them."""

from fzn_engine.arrays import flags, longs
from fzn_engine.incidence import Entries, Incidence
from fzn_engine.local.construction.constants import OWN_CELLS
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.stack import Stack


class Box:
    """All that a decision can change lies in `cells`, so that one trail undoes it.

    It only guides a search. Its bounds prove nothing, and the gate judges what comes of them.
    """

    def __init__(self, wiring: Wiring) -> None:
        variables: int = wiring.model.variable_count
        self.wiring = wiring
        self.model = wiring.model
        self.domains = wiring.domains
        self.cells = Stack()  # first, for each variable, its least value and minus its greatest
        self.cells.reserve(2 * variables)
        self.first_own: int = self.cells.reserve(OWN_CELLS * wiring.model.constraint_count)
        # For each variable, one more than the first global that watches it only on this branch.
        self.watchers: int = self.cells.reserve(variables)
        self.trail = Stack()
        self.work = 0
        self.rows = Incidence(variables)  # with the variable's weight in each
        self.globals = Incidence(variables)  # with its slot in each
        self.queue = Stack()  # of rows
        self.is_queued = flags(wiring.model.constraint_count)
        self.events = Stack()  # pairs of a global and twice a slot, plus 1 if that is now fixed
        self.extra = longs(wiring.model.constraint_count)  # where a global has further cells
        self.subscriptions = Entries()  # for `globals`
        # A resource that refuses the variable being placed says how far that must move.
        self.moving: Variable = NONE
        self.is_backward = False
        self.delay = 0
        self._take_bounds()

    def _take_bounds(self) -> None:
        for x in range(self.model.variable_count):
            self.cells.at[2 * x] = self.domains.low[x]
            self.cells.at[2 * x + 1] = -self.domains.high[x]

    def low(self, x: Variable) -> int:
        return self.cells.at[2 * x]

    def high(self, x: Variable) -> int:
        return -self.cells.at[2 * x + 1]

    def is_fixed(self, x: Variable) -> bool:
        return self.cells.at[2 * x] == -self.cells.at[2 * x + 1]

    def is_true(self, condition: Condition) -> bool:
        return self.cells.at[condition] == 1 - (condition & 1)

    def own(self, constraint: int) -> int:
        """A row's cells are its least sum, minus its greatest, and the span of its terms."""
        return self.first_own + OWN_CELLS * constraint

    def write(self, cell: int, value: int) -> None:
        self.trail.push(cell)
        self.trail.push(self.cells.at[cell])
        self.cells.at[cell] = value

    def add(self, cell: int, amount: int) -> int:
        self.write(cell, self.cells.at[cell] + amount)
        return self.cells.at[cell]

    def undo(self, mark: int) -> None:
        """Go back to when the trail had this size."""
        for i in range(self.trail.size - 2, mark - 2, -2):
            self.cells.at[self.trail.at[i]] = self.trail.at[i + 1]
        self.trail.size = mark

    def deny(self, condition: Condition) -> bool:
        return self.confine(condition >> 1, condition & 1, condition & 1)

    def confine(self, x: Variable, low: int, high: int) -> bool:
        """False, and no change, if no value is left."""
        if low <= self.low(x) and high >= self.high(x):
            return True
        low = self.domains.next_up(x, max(low, self.low(x)))
        high = self.domains.next_down(x, min(high, self.high(x)))
        if low > high:
            return False
        rise = low - self.low(x)
        fall = self.high(x) - high
        self.write(2 * x, low)
        self.write(2 * x + 1, -high)
        self._tell_rows(x, rise, fall)
        self._tell_globals(x, 1 if low == high else 0)
        return True

    def _tell_rows(self, x: Variable, rise: int, fall: int) -> None:
        self.work += 1 + self.rows.length(x)
        for use in range(self.rows.start[x], self.rows.start[x + 1]):
            row = self.rows.item[use]
            weight = self.rows.weight[use]
            side = 1 if weight < 0 else 0
            if rise and weight:
                self.add(self.own(row) + side, abs(weight) * rise)
            if fall and weight:
                self.add(self.own(row) + 1 - side, abs(weight) * fall)
            self.wake(row)

    def wake(self, row: int) -> None:
        if not self.is_queued[row]:
            self.is_queued[row] = True
            self.queue.push(row)

    def _tell_globals(self, x: Variable, is_fixed: int) -> None:
        for use in range(self.globals.start[x], self.globals.start[x + 1]):
            self.tell(self.globals.item[use], 2 * self.globals.weight[use] + is_fixed)
        watcher = self.cells.at[self.watchers + x]
        while watcher:
            self.tell(watcher - 1, 0)
            watcher = self.cells.at[self.own(watcher - 1)]

    def tell(self, constraint: int, news: int) -> None:
        self.events.push(constraint)
        self.events.push(news)

    def watch(self, x: Variable, constraint: int) -> None:
        """Until this is undone. It takes the global's first cell."""
        self.write(self.own(constraint), self.cells.at[self.watchers + x])
        self.write(self.watchers + x, constraint + 1)
