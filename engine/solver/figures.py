"""The statistics of several searches, taken together."""

from collections.abc import Collection, Iterable

NOT_ADDED_UP = ("variables", "propagators", "peakDepth")


def together(parts: Iterable[dict[str, int]], shared: Collection[str] = ()) -> dict[str, int]:
    """Each part has the same count of what is shared, as far as it has looked."""
    total: dict[str, int] = {}
    for name, count in (item for part in parts for item in part.items()):
        is_added = name not in NOT_ADDED_UP and name not in shared
        total[name] = total.get(name, 0) + count if is_added else max(total.get(name, 0), count)
    return total
