"""Bounds from the rows, one row at a time, and the trail that undoes them."""

from collections.abc import Sequence

from fzn_engine.arrays import doubles, ints
from fzn_engine.double_stack import DoubleStack
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ENDLESS, ULP
from fzn_engine.lp.rows import Rows
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack

FAR = 1e9  # in a rough slack, no bound counts as more than this
LEAST_STEP = 0.2  # of a wide column's width; bounds can creep for ever


class RowPropagation:
    """A half is woken when its rough slack, which follows the bounds, is less than some term."""

    def __init__(self, rows: Rows, count: int, box: ColumnBox, is_proving: bool) -> None:
        """Of so many of the first rows. Without a proof to keep, it is lenient."""
        self.count = count
        self.rows = rows
        self.box = box
        self.store = box.store
        self.padding: float = rows.blur + 64 * ULP if is_proving else 1e-9  # of a row's size
        self.most_work: int = 20_000 + 10 * rows.column.size
        # By side: the halves whose room it uses up, and its weights there.
        self.first = ints(2 * box.count + 2)
        self.half = ints(2 * rows.start.at[count])
        self.weight = doubles(2 * rows.start.at[count])
        # By half.
        self.slack = doubles(2 * rows.count)
        self.widest = doubles(2 * rows.count)
        self.due = SparseSet(2 * rows.count)
        # The trail.
        self.sides = Stack()
        self.old = DoubleStack()
        self._index()

    def _index(self) -> None:
        rows = self.rows
        self.store.spend(1000 + 2 * len(self.half))
        for half in range(2 * self.count - 1, -1, -1):
            if abs(rows.limit(half)) < ENDLESS:
                self.due.add(half)
                self.slack[half] = -rows.limit(half) if half & 1 else rows.limit(half)
                for i in range(rows.start.at[half >> 1], rows.start.at[(half >> 1) + 1]):
                    self.first[rows.side_in(half, i) + 2] += 1
        for side in range(2 * self.box.count):
            self.first[side + 2] += self.first[side + 1]
        for k in range(self.due.size):
            half = self.due.at[k]
            for i in range(rows.start.at[half >> 1], rows.start.at[(half >> 1) + 1]):
                side, weight = rows.side_in(half, i), abs(rows.weight.at[i])
                self.half[self.first[side + 1]] = half
                self.weight[self.first[side + 1]] = weight
                self.first[side + 1] += 1
                self.slack[half] -= weight * max(-FAR, self.box.least[side])
                widest = 0.999999 * weight * min(2 * FAR, self.box.width(side >> 1))
                self.widest[half] = max(self.widest[half], widest)

    def tighten(self, side: int, value: float) -> bool:
        """False on a conflict."""
        box = self.box
        if box.is_whole[side >> 1]:
            value = -box.floor(1e-9 - value)
        old = box.least[side]
        if not value > old:
            return True
        if value > -box.least[side ^ 1]:
            return False
        self.sides.push(side)
        self.old.push(old)
        box.least[side] = value
        step = max(-FAR, value) - max(-FAR, old)
        for i in range(self.first[side], self.first[side + 1]):
            half = self.half[i]
            self.slack[half] -= self.weight[i] * step
            if self.slack[half] < self.widest[half]:
                self.due.add(half)
        self.store.work += 4 + (self.first[side + 1] - self.first[side])
        return True

    def try_fixings(self, fixings: Sequence[tuple[int, float]]) -> bool:
        """Give some columns their values, unless that fails."""
        mark = self.sides.size
        holds = True
        column: int
        value: float
        for column, value in fixings:
            holds = (
                holds and self.tighten(2 * column, value) and self.tighten(2 * column + 1, -value)
            )
        if not (holds and self.run()):
            self.undo(mark)
            return False
        return True

    def undo(self, size: int) -> None:
        """Go back to where the trail was so long."""
        while self.sides.size > size:
            side = self.sides.pop()
            self.old.size -= 1
            step = max(-FAR, self.box.least[side]) - max(-FAR, self.old.at[self.old.size])
            self.box.least[side] = self.old.at[self.old.size]
            for i in range(self.first[side], self.first[side + 1]):
                self.slack[self.half[i]] += self.weight[i] * step
        self.due.clear()

    def commit(self) -> None:
        """Make the present bounds the root's."""
        while self.sides.size:
            side = self.sides.pop()
            self.box.at_root[side] = self.box.least[side]
        self.old.size = 0

    def run(self) -> bool:
        """False on a conflict."""
        work_limit = self.store.work + self.most_work
        while self.due.size and self.store.work < work_limit:
            if not self._propagate(self.due.pop()):
                return False
        return True

    def _propagate(self, half: int) -> bool:
        rows, box = self.rows, self.box
        start, end = rows.start.at[half >> 1], rows.start.at[(half >> 1) + 1]
        slack: float = -rows.limit(half) if half & 1 else rows.limit(half)
        size: float = abs(slack)
        endless: int = end
        self.store.spend(6 + end - start)
        for i in range(start, end):
            least = box.least[rows.side_in(half, i)]
            if least > -ENDLESS:
                slack -= abs(rows.weight.at[i]) * least
                size += abs(rows.weight.at[i] * least)
            elif endless < end:
                return True
            else:
                endless = i
        slack += (self.padding + (end - start) * ULP) * size
        if endless < end:
            weight = abs(rows.weight.at[endless])
            return not weight or self._limit(rows.side_in(half, endless), slack / weight)
        if slack < 0:
            return False
        for i in range(start, end):
            weight = abs(rows.weight.at[i])
            if weight * box.width(rows.column.at[i]) > slack:
                side = rows.side_in(half, i)
                self._limit(side, box.least[side] + slack / weight)
        return True

    def _limit(self, side: int, most: float) -> bool:
        old, width = -self.box.least[side ^ 1], self.box.width(side >> 1)
        is_narrow = self.box.is_whole[side >> 1] and width < 1000
        step = 0.0 if is_narrow else LEAST_STEP * min(width, abs(most) + 1) + 1e-9 * (1 + abs(most))
        is_worth = most < old - step and abs(most) < FAR
        return not is_worth or self.tighten(side ^ 1, -most)
