"""Each part's share of the work while nothing pays, for one search and for each of several."""

Shares = dict[str, float]

ALONE: Shares = {
    **{"annotation": 15, "vsids": 25, "saved": 20, "cheap": 10, "hybrids": 4},
    **{"lp": 25, "cores": 12, "bounds": 5, "probing": 2, "vivification": 5},
    **{"neighbourhoods": 20, "second": 40, "local": 20},
}
# The inside of a folded neighbourhood.
INSIDE: Shares = {"vsids": 25, "saved": 10, "cheap": 10, "cores": 10, "lp": 25}

# Every role has `vsids`, to which it falls back where its own parts do not apply or are off.
PROVING: Shares = {
    **{"annotation": 10, "vsids": 35, "saved": 35, "cheap": 5},
    **{"lp": 30, "bounds": 5, "probing": 2, "vivification": 8},
}
IMPROVING: Shares = {
    **{"annotation": 10, "vsids": 8, "cheap": 8, "hybrids": 4, "lp": 5, "cores": 15},
    **{"neighbourhoods": 15, "second": 70, "local": 30},
}
CLAUSES: Shares = {"vsids": 45, "saved": 45, "probing": 2, "vivification": 8}
LINEAR: Shares = {"lp": 90, "vsids": 5, "annotation": 10}
BOUNDING: Shares = {"cores": 50, "bounds": 25, "vsids": 10, "cheap": 15, "vivification": 5}
WALKING: Shares = {"second": 90, "neighbourhoods": 15, "vsids": 5, "local": 10}
LOCAL: Shares = {"local": 90, "second": 20, "vsids": 5}
GUIDED: Shares = {"annotation": 40, "hybrids": 20, "cheap": 30, "vsids": 5, "vivification": 5}

# Two workers halve the parts. More take these in turn, and those of one role differ by their seeds.
PAIR = [PROVING, IMPROVING]
TEAM = [CLAUSES, IMPROVING, LINEAR, BOUNDING, WALKING, GUIDED, LOCAL, WALKING]
# With continuous variables, workers take these in turn.
CONTINUOUS: list[Shares] = [
    {"lp": 70, "vsids": 15, "annotation": 5, "neighbourhoods": 10, "vivification": 1},
    {"lp": 10, "vsids": 30, "saved": 20, "annotation": 10, "neighbourhoods": 30, "vivification": 3},
]


def shares_of(worker: int, count: int, is_continuous: bool = False) -> Shares:
    if is_continuous:
        return CONTINUOUS[worker % len(CONTINUOUS)]
    if count == 1:
        return ALONE
    return PAIR[worker] if count == 2 else TEAM[worker % len(TEAM)]
