"""Sets of integers as sorted, disjoint ranges."""

from fzn_engine.model.plan import Ranges


def intersection(first: Ranges, second: Ranges) -> Ranges:
    common = []
    i = j = 0
    while i < len(first) and j < len(second):
        low, high = max(first[i][0], second[j][0]), min(first[i][1], second[j][1])
        if low <= high:
            common.append((low, high))
        if first[i][1] < second[j][1]:
            i += 1
        else:
            j += 1
    return common


def union(parts: Ranges) -> Ranges:
    """Of ranges in any order."""
    merged: Ranges = []
    for low, high in sorted(parts):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def size(ranges: Ranges) -> int:
    return sum(high - low + 1 for low, high in ranges)


def contains(ranges: Ranges, value: int) -> bool:
    low: int
    high: int
    for low, high in ranges:
        if value <= high:
            return value >= low
    return False
