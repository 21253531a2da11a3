"""Which rows the simplex has. Most wait until its point violates them, and leave when idle."""

from heapq import nsmallest

from fzn_engine.arrays import Bytes, Doubles, flags
from fzn_engine.core.constants import NONE
from fzn_engine.double_stack import DoubleStack
from fzn_engine.lp.constants import ENDLESS, INFINITE
from fzn_engine.lp.rows import Rows
from fzn_engine.lp.simplex.basis import Basis
from fzn_engine.stack import Stack

LEAST_ROUND = 50  # rows that may enter at once
# A row leaves when it has been idle for so long. It ages by 1 at each look, and faster if slack.
MOST_IDLE = 16
MOST_IDLE_IN_TREE = 80
SLACK_IDLENESS = 4
MOST_WAITING = 12  # looks at the root, after which a cut that none has loaded is dropped
DROPPED = -2  # as a place


class Pool:
    """A *place* is a row of the simplex. Row 0 holds the costs, and is never loaded."""

    def __init__(self, rows: Rows, basis: Basis, scale: Doubles) -> None:
        self.rows = rows
        self.basis = basis
        self.store = basis.store
        self.scale = scale
        self.width = len(scale)
        self.first_cut = rows.count
        self.is_deep = False  # the search is below the root
        self.is_held = False  # no row may leave
        self.next_look = 0  # the work at which it is worth another look there
        self.dropped_terms = 0
        self.kept = 0  # so many of the first places never leave
        # By row.
        self.place = Stack()
        self.idle = Stack()
        # By place.
        self.loaded = Stack()
        self.row_scale = DoubleStack()
        self.catch_up()

    def catch_up(self) -> None:
        """With the cuts that have been added to the rows."""
        while self.place.size < self.rows.count:
            self.place.push(NONE if self.place.size else DROPPED)
            self.idle.push(0)

    def matters(self, row: int) -> bool:
        """Whether it is the model's own, or a cut that the simplex has."""
        return row < self.first_cut or (row < self.place.size and self.place.at[row] >= 0)

    def is_due(self) -> bool:
        return not self.is_deep or self.store.work >= self.next_look

    def look(self, point: Doubles) -> bool:
        """Load the most violated rows. Return whether there were any."""
        rows = self.rows
        started = self.store.work
        self.catch_up()
        ranked = []
        row: int
        for row in range(rows.count):
            if self.place.at[row] == NONE:
                self.store.work += 2 + (rows.length(row) >> 2)
                total: float = rows.activity(row, point)
                excess: float = max(total - rows.most.at[row], rows.least.at[row] - total)
                if excess > 1e-13 * abs(total) + 0.01 * self.basis.tolerance * rows.norm.at[row]:
                    ranked.append((-excess / rows.norm.at[row], row))
                else:
                    self._age_waiting(row)
        self.store.spend(200 + 20 * len(ranked))
        if ranked:
            if not self.is_held:
                self.unload(MOST_IDLE_IN_TREE if self.is_deep else MOST_IDLE)
            worst = nsmallest(max(LEAST_ROUND, self.loaded.size // 2), ranked)
            for row in sorted([pair[1] for pair in worst]):
                self.load(row)
        cost = self.store.work - started + self.basis.factor.cost
        self.next_look = self.store.work + (2 if ranked else 6) * cost
        return len(ranked) > 0

    def _age_waiting(self, row: int) -> None:
        if row >= self.first_cut and not self.is_deep:
            self.idle.at[row] += 1
            if self.idle.at[row] > MOST_WAITING:
                self.place.at[row] = DROPPED
                self.dropped_terms += self.rows.length(row)

    def load(self, row: int) -> None:
        rows = self.rows
        factor = self.factor_for(row)
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            weight = rows.weight.at[i] * self.scale[rows.column.at[i]] * factor
            if abs(weight) > 1e-11 or self.loaded.size < self.kept:  # else it only covers an error
                self.basis.matrix.add_entry(rows.column.at[i], weight)
        least = -INFINITE if rows.least.at[row] == -ENDLESS else rows.least.at[row] * factor
        most = INFINITE if rows.most.at[row] == ENDLESS else rows.most.at[row] * factor
        if rows.is_equation(row):
            least = most = 0.5 * (least + most)
        self.basis.close_row(least, most)
        self.place.at[row] = self.loaded.size
        self.idle.at[row] = 0
        self.loaded.push(row)
        self.row_scale.push(factor)
        self.store.spend(20 + rows.length(row))

    def factor_for(self, row: int) -> float:
        largest: float = 0.0
        for i in range(self.rows.start.at[row], self.rows.start.at[row + 1]):
            largest = max(largest, abs(self.rows.weight.at[i] * self.scale[self.rows.column.at[i]]))
        return 1 / largest if largest > 0 else 1.0

    def is_tight(self, place: int) -> bool:
        """Whether a loaded row is at one of its sides."""
        slack = self.width + place
        value = self.basis.value[slack]
        return min(value - self.basis.low[slack], self.basis.high[slack] - value) < 1e-6

    def unload(self, most_idle: int) -> None:
        is_kept: Bytes = flags(self.loaded.size)
        count: int = 0
        for place in range(self.loaded.size):
            row = self.loaded.at[place]
            self.idle.at[row] += 1 if self.is_tight(place) else SLACK_IDLENESS
            is_needed = place < self.kept or self.rows.is_equation(row)
            if is_needed or not self.basis.is_basic[self.width + place]:
                self.idle.at[row] = 0
            if self.idle.at[row] >= most_idle:
                self.place.at[row] = NONE
                self.idle.at[row] = MOST_WAITING // 2
                continue
            is_kept[place] = True
            self.place.at[row] = count
            self.loaded.at[count] = row
            self.row_scale.at[count] = self.row_scale.at[place]
            count += 1
        if count < self.loaded.size:
            self.loaded.size = self.row_scale.size = count
            self.basis.keep_rows(is_kept)
