"""A vector by row. In a large program most are nearly all 0, and work on them should be small."""

from fzn_engine.arrays import doubles, flags
from fzn_engine.lp.constants import BLOCK, BLOCK_BITS, TINY
from fzn_engine.stack import Stack

LEAST_BLOCKS = 32  # in a shorter vector, skipping the zeros costs more than it saves


class BlockVector:
    """It is dense, and knows which blocks of rows may hold anything but 0."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.blocks: int = (size + BLOCK - 1) >> BLOCK_BITS
        self.at = doubles(self.blocks * BLOCK)
        self.is_used = flags(self.blocks)
        self.nonzeros = Stack()  # the rows, as `list_nonzeros` found them

    def add(self, row: int, value: float) -> None:
        self.at[row] += value
        self.is_used[row >> BLOCK_BITS] = True

    def use_all(self) -> None:
        for block in range(self.blocks):
            self.is_used[block] = True

    def is_thin(self) -> bool:
        if self.blocks < LEAST_BLOCKS:
            return False
        used: int = 0
        for block in range(self.blocks):
            used += self.is_used[block]
        return 4 * used < self.blocks

    def clear(self) -> None:
        values, is_used = self.at, self.is_used
        for block in range(self.blocks):
            if is_used[block]:
                is_used[block] = False
                for row in range(block * BLOCK, (block + 1) * BLOCK):
                    values[row] = 0.0

    def list_nonzeros(self) -> int:
        """Return the work that it took."""
        self.nonzeros.size = 0
        self.nonzeros.reserve(self.blocks * BLOCK)
        rows, values, is_used = self.nonzeros.at, self.at, self.is_used
        count: int = 0
        seen: int = 0
        for block in range(self.blocks):
            if is_used[block]:
                seen += BLOCK
                for row in range(block * BLOCK, (block + 1) * BLOCK):
                    rows[count] = row
                    count += 1 if abs(values[row]) > TINY else 0
        self.nonzeros.size = count
        return (seen + self.blocks) >> 3
