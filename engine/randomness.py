"""A small random generator that gives the same stream compiled and uncompiled."""

from fzn_engine.arrays import Exact

MULTIPLIER = 6364136223846793005
INCREMENT = 1442695040888963407
MASK = 0x7FFFFFFFFFFFFFFF


class Random:
    """Linear congruential, modulo 2**63; only the high bits are used."""

    def __init__(self, seed: Exact, stream: Exact) -> None:
        self.state: int = (seed * 0x9E3779B97F4A7C15 + stream * 0xD1B54A32D192ED03) & MASK
        self.bits()

    def bits(self) -> int:
        """31 random bits."""
        self.state = (self.state * MULTIPLIER + INCREMENT) & MASK
        return self.state >> 32

    def below(self, count: int) -> int:
        if count < 1 << 24:
            return self.bits() * count >> 31
        high = self.bits()
        return (high << 32 | self.bits() << 1 | self.state >> 31 & 1) % count

    def early(self, count: int) -> int:
        """Below the count; the smaller, the likelier."""
        return self.below(1 + self.below(count))

    def fraction(self) -> float:
        """Above 0, and up to 1."""
        return (self.bits() + 1) / 2147483648.0
