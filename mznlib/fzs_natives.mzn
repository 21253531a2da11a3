% The solver's own predicates, to which the standard globals are forwarded. Not for use in models.

function int: fzs_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

% `present[i]` says whether task i takes place.
predicate fzs_cumulative_opt(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
);
predicate fzs_disjunctive(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration
);
predicate fzs_disjunctive_strict(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration
);

% FlatZinc numbers every array from 1, so a `first` gives the first index that the model used.
predicate fzs_circuit(array [int] of var int: xs, int: first);
predicate fzs_subcircuit(array [int] of var int: xs, int: first);
predicate fzs_inverse(
  array [int] of var int: f,
  int: f_first,
  array [int] of var int: g,
  int: g_first
);
predicate fzs_bin_packing_capa(
  array [int] of int: capacity,
  int: first,
  array [int] of var int: bin,
  array [int] of int: weight
);
predicate fzs_bin_packing_load(
  array [int] of var int: load,
  int: first,
  array [int] of var int: bin,
  array [int] of int: weight
);
predicate fzs_arg_max(array [int] of var int: xs, int: first, var int: index);
predicate fzs_arg_min(array [int] of var int: xs, int: first, var int: index);

% The standard library has no reified form of these two, and reifies whatever they call.
predicate fzs_arg_max_reif(array [int] of var int: xs, int: first, var int: index, var bool: b) =
  if length(xs) = 0 then
    not b
  else
    let { var first..first + length(xs) - 1: place; } in
      fzs_arg_max(xs, first, place) /\ (b <-> index = place)
  endif;
predicate fzs_arg_min_reif(array [int] of var int: xs, int: first, var int: index, var bool: b) =
  fzs_arg_max_reif([-x | x in xs], first, index, b);

% Tables come row after row.
predicate fzs_table(array [int] of var int: xs, array [int] of int: cells);
predicate fzs_regular(
  array [int] of var int: xs,
  int: states,
  set of int: symbols,
  array [int] of int: transitions,
  int: start,
  set of int: final
);
predicate fzs_cost_regular(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  array [int] of int: transitions,
  array [int] of int: costs,
  int: start,
  set of int: final,
  var int: total
);
predicate fzs_mdd(
  array [int] of var int: xs,
  array [int] of int: level,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to
);

% The value occurs at most `n - margin` times, or at least `n + margin` times.
predicate fzs_at_most(array [int] of var int: xs, var int: value, var int: n, int: margin);
predicate fzs_at_least(array [int] of var int: xs, var int: value, var int: n, int: margin);

% If `closed`, the variables take values of the cover only.
predicate fzs_cardinality(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of var int: counts,
  bool: closed
);
predicate fzs_cardinality_low_up(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of int: least,
  array [int] of int: most,
  bool: closed
);

% Order.
predicate fzs_lex(array [int] of var int: xs, array [int] of var int: ys, bool: strict);
predicate fzs_value_precede_chain(array [int] of int: order, array [int] of var int: xs);

% Graphs, whose nodes are numbered from 1. In the first two, the ends of a chosen arc are chosen.
% Every chosen node is reached from a root, and every root is chosen.
predicate fzs_reach(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: arcs,
  array [int] of var bool: roots,
  array [int] of var bool: nodes
);
% The edges have no direction, and there may be no chosen node.
predicate fzs_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: edges,
  array [int] of var bool: nodes
);
predicate fzs_acyclic(
  int: nodes,
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: arcs
);
