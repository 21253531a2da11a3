"""Zero-half cuts: add up tight rows so that the weights are even and the bound odd, and halve."""

from fzn_engine.arrays import Exact
from fzn_engine.lp.constants import FRACTION
from fzn_engine.lp.cuts.rounding import Rounding

MOST_ROWS = 2000


class ZeroHalf(Rounding):
    """Gaussian elimination modulo 2, on the columns that are off their bounds.

    A row is a mask of its odd columns, with bit 0 for an odd bound, and a mask of the rows in it.
    """

    def separate(self) -> None:
        program = self.program
        bits: dict[int, int] = {}
        pivots: dict[int, tuple[Exact, Exact]] = {}
        rows: list[int] = []
        for place in range(program.loaded.size):
            if not program.is_tight(place) or len(rows) == MOST_ROWS or not self.may_go_on():
                continue
            odd: Exact = self._odd_mask(program.loaded.at[place], bits)
            members: Exact = 1
            members <<= len(rows)
            rows.append(program.loaded.at[place])
            while odd > 1 and odd.bit_length() in pivots:
                pivot = pivots[odd.bit_length()]
                odd ^= pivot[0]
                members ^= pivot[1]
                self.store.spend(20)
            if odd > 1:
                pivots[odd.bit_length()] = odd, members
            elif odd:
                self._halve(rows, members)

    def _odd_mask(self, row: int, bits: dict[int, int]) -> Exact:
        self.combination.propose_nearer(row, 1.0, self.point)
        self.combination.clear()
        self.combination.add(self.combination.proposed.pop(), 1)
        if not self.shift():
            return 0
        one: Exact = 1
        odd: Exact = self.bound & 1
        for i in range(self.first_slack):
            if self.weights.at[i] & 1 and self.values[i] > FRACTION:
                odd |= one << bits.setdefault(self.items.at[i] >> 1, len(bits) + 1)
        return odd

    def _halve(self, rows: list[int], members: Exact) -> None:
        while members:
            place: Exact = members.bit_length() - 1
            members ^= 1 << place
            self.combination.propose_nearer(rows[place], 1.0, self.point)
        scale = self.combination.add_proposed()
        if scale and self.shift():
            self.cut(2 * scale)
