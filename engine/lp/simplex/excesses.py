"""How far each basic column is outside its bounds, and which should leave the basis next."""

from fzn_engine.arrays import Doubles, Longs, doubles, flags, longs
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import BLOCK, BLOCK_BITS


class Excesses:
    """A pivot changes few rows, so each block of rows remembers its best."""

    def __init__(self, height: int) -> None:
        self.blocks: int = (height + BLOCK - 1) >> BLOCK_BITS
        self.at = doubles(self.blocks * BLOCK)  # above the bounds, or minus below
        self.is_stale = flags(self.blocks)
        self.best = longs(self.blocks, NONE)
        self.merit = doubles(self.blocks)
        self.touched = 0  # by the last choice

    def note(self, row: int, excess: float) -> None:
        """Also when only the row's edge has changed."""
        self.at[row] = excess
        self.is_stale[row >> BLOCK_BITS] = True

    def forget(self) -> None:
        """After all rows have changed."""
        for block in range(self.blocks):
            self.is_stale[block] = True

    def steepest(self, edge: Doubles, basic: Longs) -> int:
        """The row whose excess is greatest for the length of its edge, or NONE."""
        best: int = NONE
        best_merit = 0.0
        self.touched = self.blocks
        for block in range(self.blocks):
            if self.is_stale[block]:
                self.is_stale[block] = False
                self.merit[block] = 0.0
                self.touched += BLOCK
                for row in range(block * BLOCK, (block + 1) * BLOCK):
                    square = self.at[row] * self.at[row]
                    if square and square > self.merit[block] * edge[basic[row]]:
                        self.merit[block] = square / edge[basic[row]]
                        self.best[block] = row
            if self.merit[block] > best_merit:
                best = self.best[block]
                best_merit = self.merit[block]
        return best
