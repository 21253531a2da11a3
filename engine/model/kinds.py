"""The globals that a model may hold, each with the names of its arguments."""

from fzn_engine.model.constants import FIRST_GLOBAL

# An array's places are numbered from 1, or from `first` where there is such an argument.
GLOBALS = {
    "absolute": "x, result",
    "product": "x, y, result",
    "quotient": "x, y, result",
    "remainder": "x, y, result",
    "power": "x, y, result",
    "maximum": "result, xs",
    "minimum": "result, xs",
    "arg_maximum": "xs, first, index",
    "arg_minimum": "xs, first, index",
    "lookup": "index, numbers, result",
    "element": "index, xs, result",
    "table": "xs, cells",
    "regular": "xs, state_count, symbols, transitions, start, final",
    "word_cost": "xs, state_count, symbol_count, moves, costs, start, final, total",
    "mdd": "xs, levels, sources, labels, targets",
    "all_different": "xs",
    "all_different_except": "xs, exempt",
    "inverse": "f, f_first, g, g_first",
    "count": "xs, value, count",
    "count_differs": "xs, value, count",
    "at_most": "xs, value, count, margin",
    "at_least": "xs, value, count, margin",
    "cardinalities": "xs, cover, counts, closed",
    "bounded_cardinalities": "xs, cover, least, most, closed",
    "value_count": "count, xs",
    "lexicographic": "xs, ys, strict",
    "value_chain": "order, xs",
    "sequential_chain": "xs",
    "cumulative": "starts, durations, demands, capacity",
    "optional_cumulative": "presences, starts, durations, demands, capacity",
    "disjunctive": "presences, starts, durations",
    "strict_disjunctive": "presences, starts, durations",
    "diffn": "xs, ys, widths, heights",
    "nonstrict_diffn": "xs, ys, widths, heights",
    "knapsack": "weights, profits, xs, load, gain",
    "knapsack_bound": "weights, profits, xs, load, gain",
    "parity_system": "bits, word_size, words, basic",
    "bin_packing": "capacity, bins, weights",
    "bin_capacities": "capacities, first, bins, weights",
    "bin_loads": "loads, first, bins, weights",
    "circuit": "xs, first",
    "subcircuit": "xs, first",
    "reach": "tails, heads, arcs, roots, nodes",
    "connected": "lefts, rights, edges, nodes",
    "acyclic": "node_count, tails, heads, arcs",
    "set_element": "index, sets, result",
    "set_size": "set, size",
    "union": "a, b, result",
    "intersection": "a, b, result",
    "difference": "a, b, result",
    "symmetric_difference": "a, b, result",
    "link": "xs",  # the integers that constraints on reals have; see reals.py
    # These may have conditions, as rows and clauses may.
    "member": "x, set",
    "same_set": "a, b",
    "subset": "a, b",
    "set_no_later": "a, b",
}

NAMES = ["linear", "clause", "parity", "at_most_one", *GLOBALS]  # by kind
KINDS = {name: FIRST_GLOBAL + number for number, name in enumerate(GLOBALS)}
IMPLIED = {KINDS["knapsack_bound"], KINDS["parity_system"]}  # they follow from other constraints
