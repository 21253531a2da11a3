"""Add rows up exactly. Any integer multipliers give a row that holds, however they were found."""

from fzn_engine.arrays import Doubles, doubles, grown, longs
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.rows import Rows
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack

ROOM = 2e18  # for the magnitudes of all multiplied rows together; just under 2^61
LARGEST_SCALE = 2**40  # beyond this a double's last digits, which are noise, would count
# The least common multiple of 1 to 16. As a factor of the scale it makes simple fractions exact.
SMOOTH = 720_720


class Combination:
    """`sum(weight * column) + sum(slack_weight * slack) = bound`, where no slack is negative."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.store = rows.columns.store
        self.weight = longs(rows.columns.count)
        self.columns = SparseSet(rows.columns.count)
        self.bound = 0
        self.slacks = Stack()  # twice a row, plus 1 if the slack is that to its lower side
        self.slack_weights = Stack()
        # The rows that `add_proposed` will add.
        self.proposed = Stack()
        self.multipliers = doubles(64)

    def clear(self) -> None:
        while self.columns.size:
            self.weight[self.columns.pop()] = 0
        self.slacks.size = self.slack_weights.size = self.bound = 0

    def add_term(self, weight: int, column: int) -> None:
        self.weight[column] += weight
        self.columns.add(column)

    def add(self, slack: int, multiplier: int) -> None:
        """Add a row, as an equation with the slack to one side. The caller rules out overflow."""
        rows = self.rows
        row = slack >> 1
        self.store.spend(4 + (rows.length(row) >> 1))
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            self.add_term(multiplier * rows.weight.at[i], rows.column.at[i])
        self.bound += multiplier * (rows.least.at[row] if slack & 1 else rows.most.at[row])
        if rows.least.at[row] != rows.most.at[row]:
            self.slacks.push(slack)
            self.slack_weights.push(-multiplier if slack & 1 else multiplier)

    def propose(self, slack: int, multiplier: float) -> None:
        if self.proposed.size == len(self.multipliers):
            self.multipliers = grown(self.multipliers, 0)
        self.multipliers[self.proposed.size] = multiplier
        self.proposed.push(slack)

    def propose_inequality(self, row: int, multiplier: float) -> None:
        """With the side that lets the slack be dropped, if the row has it."""
        if multiplier > 0 and self.rows.most.at[row] != ENDLESS:
            self.propose(2 * row, multiplier)
        elif multiplier < 0 and self.rows.least.at[row] != -ENDLESS:
            self.propose(2 * row + 1, multiplier)

    def propose_nearer(self, row: int, multiplier: float, point: Doubles) -> None:
        total = self.rows.activity(row, point)
        is_lower = total - self.rows.least.at[row] < self.rows.most.at[row] - total
        self.propose(2 * row + (1 if is_lower else 0), multiplier)

    def add_proposed(self) -> int:
        """Start afresh, with the multipliers times the largest scale that cannot overflow.

        Return that scale, or 0 if there is none.
        """
        self.clear()
        count = self.proposed.size
        self.proposed.size = 0
        magnitude = 1.0
        for k in range(count):
            magnitude += abs(self.multipliers[k]) * self.rows.magnitude[self.proposed.at[k] >> 1]
        if not magnitude < ROOM:
            return 0
        scale: int = SMOOTH if SMOOTH * magnitude < ROOM else 1
        while 2 * scale * magnitude < ROOM and 2 * scale <= LARGEST_SCALE:
            scale *= 2
        # Rounding at most doubles a multiplier, so the total stays below 2^62.
        for k in range(count):
            scaled = scale * self.multipliers[k]
            multiplier: int = int(scaled + 0.5 if scaled > 0 else scaled - 0.5)
            if multiplier:
                self.add(self.proposed.at[k], multiplier)
        return scale
