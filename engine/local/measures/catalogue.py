"""The measure for each kind of global. Any other kind is measured by its propagator."""

from collections.abc import Callable
from functools import partial

from fzn_engine.local.measures import counting, functions, resources, sequences, sets
from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State

MEASURES: dict[str, Callable[[State], Measure]] = {
    "absolute": functions.AbsoluteMeasure,
    "product": functions.ProductMeasure,
    "quotient": partial(functions.DivisionMeasure, wants_remainder=False),
    "remainder": partial(functions.DivisionMeasure, wants_remainder=True),
    "maximum": partial(functions.ExtremeMeasure, sign=1, wants_place=False),
    "minimum": partial(functions.ExtremeMeasure, sign=-1, wants_place=False),
    "arg_maximum": partial(functions.ExtremeMeasure, sign=1, wants_place=True),
    "arg_minimum": partial(functions.ExtremeMeasure, sign=-1, wants_place=True),
    "lookup": partial(functions.ElementMeasure, is_constant=True),
    "element": partial(functions.ElementMeasure, is_constant=False),
    "table": sequences.TableMeasure,
    "regular": sequences.RegularMeasure,
    "all_different": counting.DistinctMeasure,
    "all_different_except": counting.DistinctExceptMeasure,
    "inverse": sequences.InverseMeasure,
    "count": counting.CountMeasure,
    "count_differs": counting.CountDiffersMeasure,
    "at_most": partial(counting.CountLimitMeasure, sign=1),
    "at_least": partial(counting.CountLimitMeasure, sign=-1),
    "cardinalities": partial(counting.CardinalityMeasure, is_bounded=False),
    "bounded_cardinalities": partial(counting.CardinalityMeasure, is_bounded=True),
    "value_count": counting.ValueCountMeasure,
    "lexicographic": sequences.LexMeasure,
    "value_chain": sequences.ValueChainMeasure,
    "sequential_chain": sequences.SequentialChainMeasure,
    "cumulative": partial(resources.CumulativeMeasure, shift=0),
    "optional_cumulative": partial(resources.CumulativeMeasure, shift=1),
    "disjunctive": partial(resources.DisjunctiveMeasure, is_strict=False),
    "strict_disjunctive": partial(resources.DisjunctiveMeasure, is_strict=True),
    "diffn": partial(resources.BoxesMeasure, is_strict=True),
    "nonstrict_diffn": partial(resources.BoxesMeasure, is_strict=False),
    "bin_packing": counting.PackingMeasure,
    "bin_capacities": partial(counting.LoadsMeasure, are_limits=True),
    "bin_loads": partial(counting.LoadsMeasure, are_limits=False),
    "circuit": partial(sequences.CircuitMeasure, may_skip=False),
    "subcircuit": partial(sequences.CircuitMeasure, may_skip=True),
    "set_element": sets.SetElementMeasure,
    "set_size": sets.SetSizeMeasure,
    "union": partial(sets.SetOperationMeasure, first=True, second=True, both=True),
    "intersection": partial(sets.SetOperationMeasure, first=False, second=False, both=True),
    "difference": partial(sets.SetOperationMeasure, first=True, second=False, both=False),
    "symmetric_difference": partial(sets.SetOperationMeasure, first=True, second=True, both=False),
    "member": sets.MemberMeasure,
    "same_set": sets.SameSetMeasure,
    "subset": sets.SubsetMeasure,
    "set_no_later": sets.SetOrderMeasure,
}
