"""Cover cuts: of some items that together overfill a row, at least one stays out."""

from bisect import bisect_right
from itertools import accumulate

from fzn_engine.arrays import Exact
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.cuts.separator import Separator


class Covers(Separator):
    """An item outside the cover counts as many of its heaviest members as it outweighs (Balas)."""

    def separate(self) -> None:
        rows = self.rows
        for place in range(self.program.loaded.size):
            row = self.program.loaded.at[place]
            if row >= self.program.first_cut or rows.length(row) < 3 or not self.may_go_on():
                continue
            if rows.most.at[row] != ENDLESS:
                self._cover(row, 1, rows.most.at[row])
            if rows.least.at[row] != -ENDLESS:
                self._cover(row, -1, -rows.least.at[row])

    def _cover(self, row: int, sign: int, room: Exact) -> None:
        rows = self.rows
        items = []  # how far each is from being in, for its weight; its weight; its side
        is_fractional = False
        self.store.spend(15 * rows.length(row))
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            column = rows.column.at[i]
            side = 2 * column + (1 if sign * rows.weight.at[i] < 0 else 0)
            weight: Exact = abs(rows.weight.at[i])
            room -= weight * self.columns.least(side)
            if self.columns.root_width(column) == 1:
                items.append(((1 - self.side_value(side)) / weight, weight, side))
                is_fractional = is_fractional or self.fraction(column) > 0
        if is_fractional and room >= 0:
            self._lift(_minimal_cover(sorted(items), room), items)

    def _lift(
        self, cover: list[tuple[float, int, int]], items: list[tuple[float, int, int]]
    ) -> None:
        if len(cover) < 2:
            return
        totals = list(accumulate(sorted([item[1] for item in cover], reverse=True)))
        weights = {item[2]: bisect_right(totals, item[1]) for item in items}
        weights.update({item[2]: 1 for item in cover})
        self.offer_on_sides(weights, len(cover) - 1)


def _minimal_cover(
    items: list[tuple[float, int, int]], room: Exact
) -> list[tuple[float, int, int]]:
    """Empty if all the items fit."""
    taken = []
    for item in items:
        if room >= 0:
            taken.append(item)
            room -= item[1]
    cover = []
    for item in reversed(taken if room < 0 else []):
        if room + item[1] < 0:
            room += item[1]
        else:
            cover.append(item)
    return cover
