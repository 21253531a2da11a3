"""One record for each kind of global: its arguments, and the role of each."""

from typing import NamedTuple

from fzn_engine.model.constants import FIRST_GLOBAL, NONE

# How a kind stands in a model.
PLAIN = "plain"
CONDITIONAL = "conditional"  # it may have conditions, as rows and clauses may
GRADED = "graded"  # the modeller may choose how strongly it propagates
IMPLIED = "implied"  # it follows from other constraints

# Each argument has exactly one of these roles, which say whether it can matter beyond the range.
SMALL = 1  # constants, conditions or sets
CONFINED = 2  # the constraint's own constants and lengths bound it
COMPARED = 4  # a far value is only compared with others, or added to them
FACTOR = 8  # unless it is bounded, the constraint is more than a choice among such comparisons
RANGE_ROLES = SMALL | CONFINED | COMPARED | FACTOR
# It may have some of these as well.
RESULT = 16  # the other arguments define it
LABEL = 32  # its values are only compared for equality
COUNTED = 64  # what matters is how often it takes each value,
WEIGHT = 128  # with these weights
FILTER = 256  # a set that can only take elements away


class Kind(NamedTuple):
    standing: str
    roles: dict[str, int]  # by argument, in their order

    def places(self, role: int) -> list[int]:
        return [place for place, roles in enumerate(self.roles.values()) if roles & role]

    def place(self, role: int) -> int:
        return next(iter(self.places(role)), NONE)


def _kind(standing: str, constants: str = "", /, **roles: int) -> Kind:
    """The arguments that are only named come last, and are SMALL."""
    if any((own & RANGE_ROLES).bit_count() != 1 for own in roles.values()):
        raise ValueError(f"each of {list(roles)} needs one of the roles about the range")
    return Kind(standing, roles | dict.fromkeys(constants.split(), SMALL))


_DIVISION = _kind(PLAIN, x=COMPARED, y=FACTOR, result=COMPARED | RESULT)
_EXTREMUM = _kind(PLAIN, result=COMPARED | RESULT, xs=COMPARED)
_ARG_EXTREMUM = _kind(PLAIN, xs=COMPARED, first=SMALL, index=CONFINED | RESULT)
_COUNTING = {"xs": COMPARED | LABEL, "value": COMPARED | LABEL}
_TASKS = {"starts": COMPARED, "durations": FACTOR}
_RESOURCE = _TASKS | {"demands": FACTOR, "capacity": COMPARED}
_BOXES = _kind(PLAIN, xs=COMPARED, ys=COMPARED, widths=FACTOR, heights=FACTOR)
_KNAPSACK = {"weights": SMALL, "profits": SMALL, "xs": FACTOR, "load": COMPARED, "gain": COMPARED}
_ITEMS = {"bins": CONFINED | COUNTED, "weights": SMALL | WEIGHT}
_SET = SMALL | LABEL

# An array's places are numbered from 1, or from `first` where there is such an argument.
GLOBALS = {
    "absolute": _kind(PLAIN, x=COMPARED, result=COMPARED | RESULT),
    "product": _kind(PLAIN, x=COMPARED, y=COMPARED, result=COMPARED | RESULT),
    "quotient": _DIVISION,
    "remainder": _DIVISION,
    "power": _kind(PLAIN, x=FACTOR, y=FACTOR, result=FACTOR),
    "maximum": _EXTREMUM,
    "minimum": _EXTREMUM,
    "arg_maximum": _ARG_EXTREMUM,
    "arg_minimum": _ARG_EXTREMUM,
    "lookup": _kind(PLAIN, index=CONFINED, numbers=SMALL, result=CONFINED | RESULT),
    "element": _kind(PLAIN, index=CONFINED, xs=COMPARED | LABEL, result=COMPARED | LABEL | RESULT),
    "table": _kind(PLAIN, "cells", xs=CONFINED),
    "regular": _kind(PLAIN, "state_count symbols transitions start final", xs=CONFINED),
    "word_cost": _kind(
        PLAIN, xs=CONFINED, state_count=SMALL, symbol_count=SMALL, moves=SMALL, costs=SMALL,
        start=SMALL, final=SMALL, total=CONFINED,
    ),
    "mdd": _kind(PLAIN, "levels sources labels targets", xs=CONFINED),
    "all_different": _kind(GRADED, xs=COMPARED | LABEL | COUNTED),
    "all_different_except": _kind(PLAIN, "exempt", xs=COMPARED | COUNTED),
    "inverse": _kind(PLAIN, f=CONFINED, f_first=SMALL, g=CONFINED | RESULT, g_first=SMALL),
    "count": _kind(PLAIN, **_COUNTING, count=CONFINED | RESULT),
    "count_differs": _kind(PLAIN, **_COUNTING, count=COMPARED),
    "at_most": _kind(PLAIN, "margin", **_COUNTING, count=COMPARED),
    "at_least": _kind(PLAIN, "margin", **_COUNTING, count=COMPARED),
    "cardinalities": _kind(
        PLAIN, "closed", xs=COMPARED | COUNTED, cover=SMALL, counts=CONFINED | RESULT
    ),
    "bounded_cardinalities": _kind(PLAIN, "cover least most closed", xs=COMPARED | COUNTED),
    "value_count": _kind(PLAIN, count=CONFINED | RESULT, xs=COMPARED | LABEL | COUNTED),
    "lexicographic": _kind(PLAIN, "strict", xs=COMPARED, ys=COMPARED),
    "value_chain": _kind(PLAIN, order=SMALL, xs=COMPARED),
    "sequential_chain": _kind(PLAIN, xs=COMPARED),
    "cumulative": _kind(PLAIN, **_RESOURCE),
    "optional_cumulative": _kind(PLAIN, presences=SMALL, **_RESOURCE),
    "disjunctive": _kind(PLAIN, presences=SMALL, **_TASKS),
    "strict_disjunctive": _kind(PLAIN, presences=SMALL, **_TASKS),
    "diffn": _BOXES,
    "nonstrict_diffn": _BOXES,
    "knapsack": _kind(PLAIN, **_KNAPSACK),
    "knapsack_bound": _kind(IMPLIED, **_KNAPSACK),
    "implied_machine": _kind(IMPLIED, **_TASKS),
    "parity_system": _kind(IMPLIED, "bits word_size words basic"),
    "bin_packing": _kind(PLAIN, capacity=SMALL, bins=COMPARED | COUNTED, weights=SMALL | WEIGHT),
    "bin_capacities": _kind(PLAIN, capacities=SMALL, first=SMALL, **_ITEMS),
    "bin_loads": _kind(PLAIN, loads=CONFINED | RESULT, first=SMALL, **_ITEMS),
    "circuit": _kind(PLAIN, "first", xs=CONFINED),
    "subcircuit": _kind(PLAIN, "first", xs=CONFINED),
    "reach": _kind(PLAIN, "tails heads arcs roots nodes"),
    "connected": _kind(PLAIN, "lefts rights edges nodes"),
    "acyclic": _kind(PLAIN, "node_count tails heads arcs"),
    "set_element": _kind(PLAIN, index=CONFINED, sets=_SET, result=_SET | RESULT),
    "set_size": _kind(PLAIN, set=_SET, size=CONFINED | RESULT),
    "union": _kind(PLAIN, a=_SET, b=_SET, result=_SET | RESULT),
    "intersection": _kind(PLAIN, a=_SET | FILTER, b=_SET | FILTER, result=_SET | RESULT),
    "difference": _kind(PLAIN, a=_SET, b=_SET | FILTER, result=_SET | RESULT),
    "symmetric_difference": _kind(PLAIN, a=_SET, b=_SET, result=_SET | RESULT),
    "link": _kind(PLAIN, xs=COMPARED),  # the integers that constraints on reals have; see reals.py
    "member": _kind(CONDITIONAL, x=COMPARED | LABEL, set=_SET),
    "same_set": _kind(CONDITIONAL, a=_SET, b=_SET),
    "subset": _kind(CONDITIONAL, a=_SET, b=_SET | FILTER),
    "set_no_later": _kind(CONDITIONAL, "a b"),
}  # fmt: skip

NAMES = ["linear", "clause", "parity", "at_most_one", *GLOBALS]  # by kind
KINDS = {name: FIRST_GLOBAL + number for number, name in enumerate(GLOBALS)}
RECORDS = {KINDS[name]: record for name, record in GLOBALS.items()}
RESULTS = {kind: one.place(RESULT) for kind, one in RECORDS.items() if one.places(RESULT)}
