"""Restart schedules, as endless sequences of failure limits that grow without bound."""

from collections.abc import Iterator
from itertools import count, repeat

from fzn_engine.core.constants import FOREVER


def luby(scale: int) -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ... times the scale, by Knuth's reluctant doubling."""
    round_number, length = 1, 1
    while True:
        yield scale * length
        if round_number & -round_number == length:
            round_number, length = round_number + 1, 1
        else:
            length *= 2


def geometric(first: int, growth: float) -> Iterator[int]:
    limit = float(first)
    for runs in count():
        # With a growth of 1 or less the limit must still rise, or the search might never end.
        yield max(int(limit), first + runs)
        limit = min(limit * growth, FOREVER)


def schedule(kind: str, first: int, growth: float) -> Iterator[int]:
    first = max(1, min(first, 1 << 40))
    match kind:
        case "luby":
            return luby(first)
        case "geometric":
            return geometric(first, growth)
        case "constant":
            return geometric(first, 1)
        case "linear":
            return count(first, first)
    return repeat(FOREVER)
