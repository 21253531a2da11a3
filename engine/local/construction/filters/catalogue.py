"""The filter for each kind of global that has one."""

from collections.abc import Callable
from functools import partial

from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.filters import counting, functions, resources, sequences
from fzn_engine.local.construction.filters.filter import Filter
from fzn_engine.model.kinds import KINDS

# These read the places of their arguments from the kind's record.
_BY_RECORD: dict[str, Callable[..., Filter]] = {
    "all_different": counting.TallyFilter,
    "all_different_except": counting.DistinctExceptFilter,
    "value_count": counting.ValueCountFilter,
    "cardinalities": counting.CardinalityFilter,
    "bounded_cardinalities": counting.CardinalityFilter,
    "bin_packing": counting.PackingFilter,
    "bin_capacities": counting.CapacitiesFilter,
    "bin_loads": counting.LoadsFilter,
    "cumulative": resources.ProfileFilter,
    "optional_cumulative": resources.ProfileFilter,
    "disjunctive": resources.ProfileFilter,
    "strict_disjunctive": resources.ProfileFilter,
}
FILTERS: dict[str, Callable[[Box], Filter]] = {
    **{name: partial(make, kind=KINDS[name]) for name, make in _BY_RECORD.items()},
    "absolute": functions.AbsoluteFilter,
    "product": functions.ProductFilter,
    "quotient": partial(functions.DivisionFilter, wants_remainder=False),
    "remainder": partial(functions.DivisionFilter, wants_remainder=True),
    "maximum": partial(functions.ExtremeFilter, side=0),
    "minimum": partial(functions.ExtremeFilter, side=1),
    "lookup": functions.LookupFilter,
    "element": functions.ElementFilter,
    "table": functions.TableFilter,
    "member": functions.MemberFilter,
    "count": partial(counting.CountFilter, sign=0),
    "at_most": partial(counting.CountFilter, sign=1),
    "at_least": partial(counting.CountFilter, sign=-1),
    "inverse": sequences.InverseFilter,
    "circuit": partial(sequences.CircuitFilter, may_skip=False),
    "subcircuit": partial(sequences.CircuitFilter, may_skip=True),
    "regular": sequences.RegularFilter,
    "diffn": resources.BoxesFilter,
    "nonstrict_diffn": resources.BoxesFilter,
}
