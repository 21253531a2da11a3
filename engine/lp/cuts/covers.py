"""Cover cuts: of some items that together overfill a row, at least one stays out."""

from bisect import bisect_right
from itertools import accumulate

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.cuts.separator import Separator

Item = tuple[float, float, int]  # how far it is from being in, for its weight; its weight; its side


class Covers(Separator):
    """An item outside the cover counts as many of its heaviest members as it outweighs (Balas)."""

    def separate(self) -> None:
        for half in range(2, 2 * self.pool.first_cut):
            is_loaded = self.pool.place.at[half >> 1] >= 0 and self.rows.length(half >> 1) > 2
            if is_loaded and abs(self.rows.limit(half)) < ENDLESS and self.may_go_on():
                self._cover(half)

    def _cover(self, half: int) -> None:
        rows = self.rows
        self.total.clear()
        self.total.add_half(half, -1.0 if half & 1 else 1.0)
        # The margin covers the errors of the weights that are added up and compared below.
        room = self.total.slack(NONE) + 1e-9 * rows.norm.at[half >> 1]
        items = []
        is_fractional = is_uneven = False
        self.store.spend(10 * rows.length(half >> 1))
        for i in range(rows.start.at[half >> 1], rows.start.at[(half >> 1) + 1]):
            side, weight = rows.side_in(half, i), abs(rows.weight.at[i])
            if self.box.is_binary(side >> 1) and weight:
                items.append(((1 - self.rise(side)) / weight, weight, side))
                is_fractional = is_fractional or self.fraction(side >> 1) > 0
                is_uneven = is_uneven or weight != 1
        if is_fractional and is_uneven and 0 <= room < ENDLESS:
            self._lift(_minimal_cover(sorted(items), room), items)

    def _lift(self, cover: list[Item], items: list[Item]) -> None:
        if len(cover) < 2:
            return
        totals = list(accumulate(sorted([item[1] for item in cover], reverse=True)))
        weights = {item[2]: bisect_right(totals, item[1]) for item in items}
        weights.update({item[2]: 1 for item in cover})
        self.offer_on_sides(weights, len(cover) - 1)


def _minimal_cover(items: list[Item], room: float) -> list[Item]:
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
