"""The bounds that the simplex gives the columns. It needs two on each, and neither far away."""

from fzn_engine.arrays import Doubles, doubles, flags
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.combination import Combination
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.simplex.basis import Basis
from fzn_engine.sparse_set import SparseSet

NEAR = 1e7  # a scaled bound within this is kept, and any other gives way to an artificial one
FIRST_REACH = 1e4
WIDENING = 1e3
LAST_REACH = 1e13
ROUNDS_ALONE = 3  # after so many rounds all artificial bounds move together
NOISE = 1e-9  # as a part of the numbers that cancel


class Limits:
    """An artificial bound moves out if a result leans on it."""

    def __init__(self, box: ColumnBox, basis: Basis, scale: Doubles) -> None:
        self.box = box
        self.basis = basis
        self.scale = scale
        self.is_followed = flags(box.count)  # the others keep their first bounds
        # By side.
        self.given = doubles(2 * box.count)
        self.reach = doubles(2 * box.count)
        self.artificial = SparseSet(2 * box.count)
        self.is_far = False  # the last result leant on one that can go no further
        memoryview(self.given)[:] = memoryview(box.least)
        memoryview(self.is_followed)[:] = memoryview(box.is_whole)
        self.reset()

    def reset(self) -> None:
        for column in range(self.box.count):
            self.reach[2 * column] = 0.0  # a free column that does not matter then stays at 0
            self.reach[2 * column + 1] = FIRST_REACH
            self._set(column)

    def ignore(self, column: int) -> None:
        """One that is in none of the simplex's rows."""
        self.is_followed[column] = False
        self.artificial.mark(2 * column, False)
        self.artificial.mark(2 * column + 1, False)
        self.basis.set_bounds(column, 0.0, 0.0)

    def follow(self) -> None:
        least, given = self.box.least, self.given
        for side in range(0, 2 * self.box.count, 2):
            is_same = least[side] == given[side] and least[side + 1] == given[side + 1]
            if not is_same and self.is_followed[side >> 1]:
                given[side] = least[side]
                given[side + 1] = least[side + 1]
                self._set(side >> 1)
        self.box.store.spend(20 + (self.box.count >> 2))

    def _set(self, column: int) -> None:
        low = self.given[2 * column] / self.scale[column]
        high = -self.given[2 * column + 1] / self.scale[column]
        centre = max(low, min(high, 0.0))
        low = self._limit(2 * column, low, centre)
        self.basis.set_bounds(column, low, -self._limit(2 * column + 1, -high, -centre))
        self.box.store.work += 4

    def _limit(self, side: int, least: float, centre: float) -> float:
        limit = centre - self.reach[side] * max(1.0, 1e-3 * abs(centre))
        self.artificial.mark(side, least < limit and least < centre - NEAR)
        return limit if self.artificial.has(side) else least

    def is_touched(self) -> bool:
        """Whether a column outside the basis is at an artificial bound."""
        self.box.store.work += self.artificial.size >> 1
        for k in range(self.artificial.size):
            side = self.artificial.at[k]
            limit = self.basis.high[side >> 1] if side & 1 else self.basis.low[side >> 1]
            if self.basis.value[side >> 1] == limit and not self.basis.is_basic[side >> 1]:
                return True
        return False

    def widen(self, total: Combination, is_ray: bool, rounds: int) -> bool:
        """Move those that a proof would need. Return whether any has moved."""
        farthest = 0.0
        for k in range(total.columns.size):
            column = total.columns.at[k]
            side = total.side_of(column)
            matters = abs(total.weight[column]) > NOISE * total.size[column]
            if (
                matters
                and self.artificial.has(side)
                and (is_ray or not self.basis.is_basic[column])
            ):
                self.is_far = True
                if self.reach[side] < LAST_REACH:
                    farthest = max(farthest, self.reach[side], FIRST_REACH)
                    self.reach[side] = max(FIRST_REACH, WIDENING * self.reach[side])
                    self._set(column)
        for side in range(2 * self.box.count if farthest and rounds >= ROUNDS_ALONE else 0):
            if self.artificial.has(side):
                self.reach[side] = max(self.reach[side], farthest)
                self._set(side >> 1)
        return farthest > 0

    def open_direction(self, column: int) -> float:
        """1 if it can only rise for ever, -1 if it can only fall, and else 0."""
        rises = 1.0 if self.box.least[2 * column + 1] == -ENDLESS else 0.0
        return rises - (1.0 if self.box.least[2 * column] == -ENDLESS else 0.0)
