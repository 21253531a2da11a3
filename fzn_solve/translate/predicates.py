"""The predicates that the solver takes, and what each becomes in the engine."""

from collections.abc import Callable
from typing import NamedTuple

from fzn_engine.arrays import Literal
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic import arg_extremum, extremum, power, product
from fzn_engine.propagators.counting import all_different, inverse, occurrences
from fzn_engine.propagators.extension import diagram, element, table
from fzn_engine.propagators.graphs import circuit
from fzn_engine.propagators.logic import boolean, sets
from fzn_engine.propagators.ordering import lexicographic, value_precedence
from fzn_engine.propagators.packing import bin_packing, diffn, knapsack
from fzn_engine.propagators.scheduling import cumulative, disjunctive
from fzn_solve.translate.constants import (
    AT_MOST,
    BELOW,
    EQUAL,
    IMPLIED,
    NO_COMPARISON,
    PLAIN,
    REIFIED,
    UNEQUAL,
)
from fzn_solve.translate.rule import Rule

Post = Callable[..., None]


class Row(NamedTuple):
    signature: str  # see `Rule`
    post: Post


def _from_one(post: Post) -> Post:
    """FlatZinc's own arrays start at 1."""
    return lambda engine, index, array, result: post(engine, index, 1, array, result)


def _negated(post: Post) -> Post:
    """The opposite of a relation."""
    return lambda *arguments: post(*arguments[:-2], arguments[-1], arguments[-2])


def _swapped(post: Post) -> Post:
    return lambda engine, a, b, when, unless: post(engine, b, a, when, unless)


def _on_pair(post: Post) -> Post:
    return lambda engine, a, b, when, unless: post(engine, [a, b], when, unless)


def _of_pair(post: Post) -> Post:
    return lambda engine, x, y, result: post(engine, result, [x, y])


def _post_clause(
    engine: Engine,
    some_true: list[Literal],
    some_false: list[Literal],
    when: Literal,
    unless: Literal,
) -> None:
    boolean.post_any(engine, some_true + boolean.negated(engine, some_false), when, unless)


def _post_all(engine: Engine, literals: list[Literal], when: Literal, unless: Literal) -> None:
    boolean.post_any(engine, boolean.negated(engine, literals), unless, when)


def _post_implies(engine: Engine, a: Literal, b: Literal, when: Literal, unless: Literal) -> None:
    _post_clause(engine, [b], [a], when, unless)


TWO_BOOLS = "var bool, var bool"
TWO_SETS = "var set, var set"
THREE_INTS = "var int, var int, var int"
COUNT = "var int[], var int, var int"
TASKS = "var bool[n], var int[n], var int[n]"
BOXES = "var int[n], var int[n], var int[n], var int[n]"
THREE_SETS = "var set, var set, var set"

# `post(engine, *arguments)`
CONSTRAINTS = {
    "int_abs": Row("var int, var int", extremum.post_absolute),
    "int_times": Row(THREE_INTS, product.post_product),
    "int_div": Row(THREE_INTS, product.post_quotient),
    "int_mod": Row(THREE_INTS, product.post_remainder),
    "int_pow": Row(THREE_INTS, power.post_power),
    "int_pow_fixed": Row(THREE_INTS, power.post_power),
    "int_max": Row(THREE_INTS, _of_pair(extremum.post_maximum)),
    "int_min": Row(THREE_INTS, _of_pair(extremum.post_minimum)),
    "array_int_maximum": Row("var int, var int[]", extremum.post_maximum),
    "array_int_minimum": Row("var int, var int[]", extremum.post_minimum),
    "array_int_element": Row("var int, int[], var int", _from_one(element.post_lookup)),
    "array_bool_element": Row("var int, bool[], var 0..1", _from_one(element.post_lookup)),
    "array_var_int_element": Row("var int, var int[], var int", _from_one(element.post_element)),
    "array_var_bool_element": Row("var int, var 0..1[], var 0..1", _from_one(element.post_element)),
    "array_set_element": Row("var int, var set[], var set", sets.post_set_element),
    "array_var_set_element": Row("var int, var set[], var set", sets.post_set_element),
    "set_card": Row("var set, var int", sets.post_cardinality),
    "set_union": Row(THREE_SETS, sets.post_union),
    "set_intersect": Row(THREE_SETS, sets.post_intersection),
    "set_diff": Row(THREE_SETS, sets.post_difference),
    "set_symdiff": Row(THREE_SETS, sets.post_symmetric_difference),
    # Globals, as mznlib passes them on. Those with `fzs_` are ours, and fzs_natives.mzn has them.
    "fzn_all_different_int": Row("var int[], strength", all_different.post_all_different),
    "fzn_knapsack": Row("int[n], int[n], var int[n], var int, var int", knapsack.post_knapsack),
    "fzn_alldifferent_except": Row("var int[], set", all_different.post_distinct_values),
    "fzn_cumulative": Row(
        "var int[n], var int[n], var int[n], var int", cumulative.post_cumulative
    ),
    "fzs_cumulative_opt": Row(f"{TASKS}, var int[n], var int", cumulative.post_optional_cumulative),
    "fzs_disjunctive": Row(TASKS, disjunctive.post_disjunctive),
    "fzs_disjunctive_strict": Row(TASKS, disjunctive.post_strict_disjunctive),
    "fzn_diffn": Row(BOXES, diffn.post_diffn),
    "fzn_diffn_nonstrict": Row(BOXES, diffn.post_nonstrict_diffn),
    "fzs_circuit": Row("var int[], int", circuit.post_circuit),
    "fzs_subcircuit": Row("var int[], int", circuit.post_subcircuit),
    "fzs_inverse": Row("var int[], int, var int[], int", inverse.post_inverse),
    "fzs_table": Row("var int[], int[]", table.post_table),
    "fzs_regular": Row("var int[], int, set, int[], int, set", diagram.post_regular),
    "fzs_mdd": Row("var int[], int[], int[n], set[n], int[n]", diagram.post_mdd),
    "fzn_count_eq": Row(COUNT, occurrences.post_count),
    "fzn_count_neq": Row(COUNT, occurrences.post_count_differs),
    "fzs_at_most": Row(f"{COUNT}, int", occurrences.post_at_most),
    "fzs_at_least": Row(f"{COUNT}, int", occurrences.post_at_least),
    "fzs_cardinality": Row("var int[], int[n], var int[n], bool", occurrences.post_cardinalities),
    "fzs_cardinality_low_up": Row(
        "var int[], int[n], int[n], int[n], bool", occurrences.post_bounded_cardinalities
    ),
    "fzn_nvalue": Row("var int, var int[]", occurrences.post_value_count),
    "fzn_bin_packing": Row("int, var int[n], int[n]", bin_packing.post_bin_packing),
    "fzs_bin_packing_capa": Row("int[], int, var int[n], int[n]", bin_packing.post_capacities),
    "fzs_bin_packing_load": Row("var int[], int, var int[n], int[n]", bin_packing.post_loads),
    "fzs_lex": Row("var int[], var int[], bool", lexicographic.post_lexicographic),
    "fzs_value_precede_chain": Row("int[], var int[]", value_precedence.post_value_chain),
    "fzn_seq_precede_chain_int": Row("var int[]", value_precedence.post_sequential_chain),
    "fzs_arg_max": Row("var int[], int, var int", arg_extremum.post_arg_maximum),
    "fzs_arg_min": Row("var int[], int, var int", arg_extremum.post_arg_minimum),
}

# `post(engine, *arguments, when, unless)`: the relation holds if the literal `when` does, and its
# opposite if `unless` does. Each also comes as `_reif` and `_imp`.
RELATIONS = {
    "bool_eq": Row(TWO_BOOLS, _negated(_on_pair(boolean.post_odd))),
    "bool_ne": Row(TWO_BOOLS, _on_pair(boolean.post_odd)),
    "bool_not": Row(TWO_BOOLS, _on_pair(boolean.post_odd)),
    "bool_xor": Row(TWO_BOOLS, _on_pair(boolean.post_odd)),
    "bool_le": Row(TWO_BOOLS, _post_implies),
    "bool_lt": Row(TWO_BOOLS, _negated(_swapped(_post_implies))),
    "bool_and": Row(TWO_BOOLS, _on_pair(_post_all)),
    "bool_or": Row(TWO_BOOLS, _on_pair(boolean.post_any)),
    "bool_clause": Row("var bool[], var bool[]", _post_clause),
    "array_bool_and": Row("var bool[]", _post_all),
    "array_bool_or": Row("var bool[]", boolean.post_any),
    "array_bool_xor": Row("var bool[]", boolean.post_odd),
    "set_in": Row("var int, var set", sets.post_in),
    "set_eq": Row(TWO_SETS, sets.post_equal),
    "set_ne": Row(TWO_SETS, _negated(sets.post_equal)),
    "set_le": Row(TWO_SETS, sets.post_no_later),
    "set_lt": Row(TWO_SETS, _negated(_swapped(sets.post_no_later))),
    "set_subset": Row(TWO_SETS, sets.post_subset),
    "set_superset": Row(TWO_SETS, _swapped(sets.post_subset)),
}
# These are reified under their own name, when they have one more argument.
WITH_RESULT = ("bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or")

# The sum of all arguments but the last, against the last. Each also comes as `_reif` and `_imp`.
COMPARISONS = {
    "int_eq": ("var int, var int", EQUAL),
    "int_ne": ("var int, var int", UNEQUAL),
    "int_le": ("var int, var int", AT_MOST),
    "int_lt": ("var int, var int", BELOW),
    "int_plus": (THREE_INTS, EQUAL),
    "bool2int": ("var bool, var int", EQUAL),
    "int_lin_eq": ("int[n], var int[n], int", EQUAL),
    "int_lin_ne": ("int[n], var int[n], int", UNEQUAL),
    "int_lin_le": ("int[n], var int[n], int", AT_MOST),
    "bool_lin_eq": ("int[n], var bool[n], var int", EQUAL),
    "bool_lin_ne": ("int[n], var bool[n], var int", UNEQUAL),
    "bool_lin_le": ("int[n], var bool[n], var int", AT_MOST),
}

MODES = {"": PLAIN, "_reif": REIFIED, "_imp": IMPLIED}


def _relation(row: Row, mode: int) -> Rule:
    rule = Rule(row.post, row.signature + ", var bool" * (mode != PLAIN), NO_COMPARISON, mode)
    rule.is_relation = True
    return rule


def rules_for(predicate: str) -> list[Rule]:
    """One rule for each number of arguments that a predicate may have; none if it is unknown."""
    if row := CONSTRAINTS.get(predicate):
        return [Rule(row.post, row.signature, NO_COMPARISON, PLAIN)]
    for suffix, mode in MODES.items():
        name = predicate.removesuffix(suffix)
        if name in COMPARISONS:
            signature, comparison = COMPARISONS[name]
            return [Rule(None, signature + ", var bool" * (mode != PLAIN), comparison, mode)]
        if name in RELATIONS:
            modes = [mode, REIFIED] if predicate in WITH_RESULT else [mode]
            return [_relation(RELATIONS[name], each) for each in modes]
    return []


def known_predicates() -> list[str]:
    return [*CONSTRAINTS, *(name + end for name in [*RELATIONS, *COMPARISONS] for end in MODES)]
