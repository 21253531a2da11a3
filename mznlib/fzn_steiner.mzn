include "tree.mzn";  % as in the standard library, on which models rely
include "fzs_graphs.mzn";

predicate fzn_steiner(
  int: N,
  int: E,
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: w,
  array [int] of var bool: ns,
  array [int] of var bool: es,
  var int: weight_bound
) =
  fzs_tree(from, to, es, ns) /\ weight_bound = sum (e in 1..E) (w[e] * es[e]);
