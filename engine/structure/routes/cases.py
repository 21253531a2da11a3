"""Sets of cases, such as the nodes that could come next, as the bits of an integer."""

from typing import TypeAlias

import numpy as np

from fzn_engine.model.plan import Ranges
from fzn_engine.structure.routes.shape import Flags, Table

Cases: TypeAlias = int
Number: TypeAlias = Table | int  # by case, or the same in all


def cases_of(flags: Flags) -> Cases:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def flags_of(cases: Cases, count: int) -> Flags:
    octets = np.frombuffer(cases.to_bytes((count + 7) // 8, "little"), np.uint8)
    return np.unpackbits(octets, count=count, bitorder="little").view(np.bool_)


def only(cases: Cases) -> int | None:
    """The case, if there is just one."""
    return cases.bit_length() - 1 if cases.bit_count() == 1 else None


def raise_to(table: Table, cases: Cases, least: Number) -> None:
    if (case := only(cases)) is not None:
        table[case] = max(table[case], least if isinstance(least, int) else least[case])
    else:
        np.maximum(table, least, out=table, where=flags_of(cases, len(table)))


def within(table: Table, ranges: Ranges) -> Flags:
    if len(ranges) == 1:
        return (ranges[0][0] <= table) & (table <= ranges[0][1])
    ends = [end for low, high in ranges for end in (low, high + 1)]
    return (np.searchsorted(ends, table, side="right") % 2).astype(np.bool_)
