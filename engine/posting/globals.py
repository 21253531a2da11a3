"""What each kind of global becomes in the engine."""

from collections.abc import Callable

from fzn_engine.propagators.arithmetic import arg_extremum, extremum, power, product
from fzn_engine.propagators.counting import all_different, inverse, occurrences
from fzn_engine.propagators.extension import diagram, element, table, word_cost
from fzn_engine.propagators.graphs import acyclic, circuit, reach
from fzn_engine.propagators.logic import gauss, sets
from fzn_engine.propagators.ordering import lexicographic, value_precedence
from fzn_engine.propagators.packing import bin_packing, diffn, knapsack
from fzn_engine.propagators.scheduling import cumulative, disjunctive

Post = Callable[..., None]


def _from_one(post: Post) -> Post:
    return lambda engine, index, array, result: post(engine, index, 1, array, result)


# `post(engine, *arguments)`, and then two literals if it is conditional, or a strength if graded.
POSTS: dict[str, Post] = {
    "absolute": extremum.post_absolute,
    "product": product.post_product,
    "quotient": product.post_quotient,
    "remainder": product.post_remainder,
    "power": power.post_power,
    "maximum": extremum.post_maximum,
    "minimum": extremum.post_minimum,
    "arg_maximum": arg_extremum.post_arg_maximum,
    "arg_minimum": arg_extremum.post_arg_minimum,
    "lookup": _from_one(element.post_lookup),
    "element": _from_one(element.post_element),
    "table": table.post_table,
    "regular": diagram.post_regular,
    "word_cost": word_cost.post_word_cost,
    "mdd": diagram.post_mdd,
    "all_different": all_different.post_all_different,
    "all_different_except": all_different.post_all_different_except,
    "inverse": inverse.post_inverse,
    "count": occurrences.post_count,
    "count_differs": occurrences.post_count_differs,
    "at_most": occurrences.post_at_most,
    "at_least": occurrences.post_at_least,
    "cardinalities": occurrences.post_cardinalities,
    "bounded_cardinalities": occurrences.post_bounded_cardinalities,
    "value_count": occurrences.post_value_count,
    "lexicographic": lexicographic.post_lexicographic,
    "value_chain": value_precedence.post_value_chain,
    "sequential_chain": value_precedence.post_sequential_chain,
    "cumulative": cumulative.post_cumulative,
    "optional_cumulative": cumulative.post_optional_cumulative,
    "disjunctive": disjunctive.post_disjunctive,
    "strict_disjunctive": disjunctive.post_strict_disjunctive,
    "diffn": diffn.post_diffn,
    "nonstrict_diffn": diffn.post_nonstrict_diffn,
    "knapsack": knapsack.post_knapsack,
    "implied_machine": disjunctive.post_machine,
    "knapsack_bound": knapsack.post_fractional_bound,
    "parity_system": gauss.post_gauss,
    "bin_packing": bin_packing.post_bin_packing,
    "bin_capacities": bin_packing.post_capacities,
    "bin_loads": bin_packing.post_loads,
    "circuit": circuit.post_circuit,
    "subcircuit": circuit.post_subcircuit,
    "reach": reach.post_reach,
    "connected": reach.post_connected,
    "acyclic": acyclic.post_acyclic,
    "set_element": sets.post_set_element,
    "set_size": sets.post_cardinality,
    "union": sets.post_union,
    "intersection": sets.post_intersection,
    "difference": sets.post_difference,
    "symmetric_difference": sets.post_symmetric_difference,
    "link": lambda engine, xs: None,  # reals.py posts what it stands for
    "member": sets.post_in,
    "same_set": sets.post_equal,
    "subset": sets.post_subset,
    "set_no_later": sets.post_no_later,
}
STRENGTHS = ("", "value", "bounds", "domain")
