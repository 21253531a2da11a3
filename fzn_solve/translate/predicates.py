"""The predicates that the solver takes, and what each becomes in the model."""

from typing import NamedTuple

from fzn_engine.model.constants import LINEAR
from fzn_engine.model.kinds import NAMES
from fzn_solve.translate.constants import (
    AT_MOST,
    BELOW,
    EQUAL,
    IMPLIED,
    ORDER,
    OVER_FLOATS,
    PLAIN,
    REIFIED,
    UNEQUAL,
)
from fzn_solve.translate.rule import Rule


class Row(NamedTuple):
    """`Rule` explains the fields."""

    signature: str
    kind: str
    signs: str = ""
    negated: bool = False
    swapped: bool = False
    on_pair: bool = False


TWO_BOOLS = "var bool, var bool"
TWO_SETS = "var set, var set"
THREE_INTS = "var int, var int, var int"
COUNT = "var int[], var int, var int"
TASKS = "var bool[n], var int[n], var int[n]"
BOXES = "var int[n], var int[n], var int[n], var int[n]"
ARCS = "int[n], int[n], var bool[n]"
THREE_SETS = "var set, var set, var set"

CONSTRAINTS = {
    "int_abs": Row("var int, var int", "absolute"),
    "int_times": Row(THREE_INTS, "product"),
    "int_div": Row(THREE_INTS, "quotient"),
    "int_mod": Row(THREE_INTS, "remainder"),
    "int_pow": Row(THREE_INTS, "power"),
    "int_pow_fixed": Row(THREE_INTS, "power"),
    "int_max": Row(THREE_INTS, "maximum", on_pair=True),
    "int_min": Row(THREE_INTS, "minimum", on_pair=True),
    "array_int_maximum": Row("var int, var int[]", "maximum"),
    "array_int_minimum": Row("var int, var int[]", "minimum"),
    "array_int_element": Row("var int, int[], var int", "lookup"),
    "array_bool_element": Row("var int, bool[], var 0..1", "lookup"),
    "array_var_int_element": Row("var int, var int[], var int", "element"),
    "array_var_bool_element": Row("var int, var 0..1[], var 0..1", "element"),
    "array_set_element": Row("var int, var set[], var set", "set_element"),
    "array_var_set_element": Row("var int, var set[], var set", "set_element"),
    "set_card": Row("var set, var int", "set_size"),
    "set_union": Row(THREE_SETS, "union"),
    "set_intersect": Row(THREE_SETS, "intersection"),
    "set_diff": Row(THREE_SETS, "difference"),
    "set_symdiff": Row(THREE_SETS, "symmetric_difference"),
    # Globals, as mznlib passes them on. Those with `fzs_` are ours, and fzs_natives.mzn has them.
    "fzn_all_different_int": Row("var int[]", "all_different"),
    "fzn_knapsack": Row("int[n], int[n], var int[n], var int, var int", "knapsack"),
    "fzn_alldifferent_except": Row("var int[], set", "all_different_except"),
    "fzn_cumulative": Row("var int[n], var int[n], var int[n], var int", "cumulative"),
    "fzs_cumulative_opt": Row(f"{TASKS}, var int[n], var int", "optional_cumulative"),
    "fzs_disjunctive": Row(TASKS, "disjunctive"),
    "fzs_disjunctive_strict": Row(TASKS, "strict_disjunctive"),
    "fzn_diffn": Row(BOXES, "diffn"),
    "fzn_diffn_nonstrict": Row(BOXES, "nonstrict_diffn"),
    "fzs_circuit": Row("var int[], int", "circuit"),
    "fzs_subcircuit": Row("var int[], int", "subcircuit"),
    "fzs_reach": Row(f"{ARCS}, var bool[m], var bool[m]", "reach"),
    "fzs_connected": Row(f"{ARCS}, var bool[]", "connected"),
    "fzs_acyclic": Row(f"int, {ARCS}", "acyclic"),
    "fzs_inverse": Row("var int[], int, var int[], int", "inverse"),
    "fzs_table": Row("var int[], int[]", "table"),
    "fzs_regular": Row("var int[], int, set, int[], int, set", "regular"),
    "fzs_cost_regular": Row("var int[], int, int, int[n], int[n], int, set, var int", "word_cost"),
    "fzs_mdd": Row("var int[], int[], int[n], set[n], int[n]", "mdd"),
    "fzn_count_eq": Row(COUNT, "count"),
    "fzn_count_neq": Row(COUNT, "count_differs"),
    "fzs_at_most": Row(f"{COUNT}, int", "at_most"),
    "fzs_at_least": Row(f"{COUNT}, int", "at_least"),
    "fzs_cardinality": Row("var int[], int[n], var int[n], bool", "cardinalities"),
    "fzs_cardinality_low_up": Row(
        "var int[], int[n], int[n], int[n], bool", "bounded_cardinalities"
    ),
    "fzn_nvalue": Row("var int, var int[]", "value_count"),
    "fzn_bin_packing": Row("int, var int[n], int[n]", "bin_packing"),
    "fzs_bin_packing_capa": Row("int[], int, var int[n], int[n]", "bin_capacities"),
    "fzs_bin_packing_load": Row("var int[], int, var int[n], int[n]", "bin_loads"),
    "fzs_lex": Row("var int[], var int[], bool", "lexicographic"),
    "fzs_value_precede_chain": Row("int[], var int[]", "value_chain"),
    "fzn_seq_precede_chain_int": Row("var int[]", "sequential_chain"),
    "fzs_arg_max": Row("var int[], int, var int", "arg_maximum"),
    "fzs_arg_min": Row("var int[], int, var int", "arg_minimum"),
}

# Each also comes as `_reif` and `_imp`.
RELATIONS = {
    "bool_eq": Row(TWO_BOOLS, "parity", "+-"),
    "bool_ne": Row(TWO_BOOLS, "parity", "++"),
    "bool_not": Row(TWO_BOOLS, "parity", "++"),
    "bool_xor": Row(TWO_BOOLS, "parity", "++"),
    "bool_le": Row(TWO_BOOLS, "clause", "-+"),
    "bool_lt": Row(TWO_BOOLS, "clause", "+-", negated=True),
    "bool_and": Row(TWO_BOOLS, "clause", "--", negated=True),
    "bool_or": Row(TWO_BOOLS, "clause", "++"),
    "bool_clause": Row("var bool[], var bool[]", "clause", "+-"),
    "array_bool_and": Row("var bool[]", "clause", "-", negated=True),
    "array_bool_or": Row("var bool[]", "clause", "+"),
    "array_bool_xor": Row("var bool[]", "parity", "+"),
    "set_in": Row("var int, var set", "member"),
    "set_eq": Row(TWO_SETS, "same_set"),
    "set_ne": Row(TWO_SETS, "same_set", negated=True),
    "set_le": Row(TWO_SETS, "set_no_later"),
    "set_lt": Row(TWO_SETS, "set_no_later", negated=True, swapped=True),
    "set_subset": Row(TWO_SETS, "subset"),
    "set_superset": Row(TWO_SETS, "subset", swapped=True),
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

TWO_FLOATS = "var float, var float"
UNARY = "abs sqrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
# floats.py writes these. The comparisons also come as `_reif` and `_imp`.
FLOAT_COMPARISONS = {
    f"float_{form}{relation}": signature
    for form, signature in (("", TWO_FLOATS), ("lin_", "float[n], var float[n], float"))
    for relation in ("eq", "ne", "le", "lt")
} | {
    "float_in": "var float, float, float",
    "float_dom": "var float, float[]",
    "float_set_in": "var float, floats",
}
PARTIAL = ("ln", "log2", "log10", "asin", "acos", "acosh", "atanh")  # see partial.py
FLOAT_CONSTRAINTS = {
    **{f"float_{name}": TWO_FLOATS for name in UNARY.split()},
    **{
        f"float_{name}": f"{TWO_FLOATS}, var float"
        for name in ("plus", "times", "div", "pow", "min", "max")
    },
    "int2float": "var int, var float",
    "array_float_element": "var int, float[], var float",
    "array_var_float_element": "var int, var float[], var float",
    "array_float_maximum": "var float, var float[]",
    "array_float_minimum": "var float, var float[]",
    "fzs_float_dom": "var float, float[]",
    "fzs_float_pow": f"{TWO_FLOATS}, var float",
    **{f"fzs_float_{name}": TWO_FLOATS for name in PARTIAL},
    **{f"fzs_float_{name}": "var float, var int" for name in ("floor", "ceil", "round")},
}

# orders.py reads these.
ORDERS = {
    "fzn_assume": "var bool[]",
    "fzn_on_restart_status": "var int",
    "fzn_on_restart_complete": "var bool",
    **{
        f"fzn_on_restart_{name}_{kind}": f"var {kind}, var {kind}"
        for name in ("sol", "last_val")
        for kind in ("int", "bool", "float")
    },
    **{
        f"fzn_on_restart_uniform_{kind}": f"{kind}, {kind}, var {kind}" for kind in ("int", "float")
    },
}

MODES = {"": PLAIN, "_reif": REIFIED, "_imp": IMPLIED}


def _rule(row: Row, mode: int) -> Rule:
    rule = Rule(row.signature + ", var bool" * (mode != PLAIN), NAMES.index(row.kind), mode)
    rule.signs, rule.is_negated = row.signs, row.negated
    rule.is_swapped, rule.is_on_pair = row.swapped, row.on_pair
    return rule


def rules_for(predicate: str) -> list[Rule]:
    """One rule for each number of arguments that a predicate may have; none if it is unknown."""
    if row := CONSTRAINTS.get(predicate):
        return [_rule(row, PLAIN)]
    if signature := ORDERS.get(predicate):
        return [Rule(signature, ORDER, PLAIN)]
    if signature := FLOAT_CONSTRAINTS.get(predicate):
        return [Rule(signature, OVER_FLOATS, PLAIN)]
    for suffix, mode in MODES.items():
        name = predicate.removesuffix(suffix)
        if signature := FLOAT_COMPARISONS.get(name):
            return [Rule(signature + ", var bool" * (mode != PLAIN), OVER_FLOATS, mode)]
        if name in COMPARISONS:
            signature, comparison = COMPARISONS[name]
            rule = _rule(Row(signature, NAMES[LINEAR], negated=comparison == UNEQUAL), mode)
            rule.comparison = comparison
            return [rule]
        if name in RELATIONS:
            modes = [mode, REIFIED] if predicate in WITH_RESULT else [mode]
            return [_rule(RELATIONS[name], each) for each in modes]
    return []


def integer_predicates() -> list[str]:
    return [*CONSTRAINTS, *(name + end for name in [*RELATIONS, *COMPARISONS] for end in MODES)]


def known_predicates() -> list[str]:
    comparisons = [name + end for name in FLOAT_COMPARISONS for end in MODES]
    return [*integer_predicates(), *FLOAT_CONSTRAINTS, *comparisons, *ORDERS]
