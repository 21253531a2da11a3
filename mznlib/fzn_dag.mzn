include "fzs_graphs.mzn";

predicate fzn_dag(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  % As in the standard library, a chosen arc needs only its head to be chosen.
  forall (e in index_set(es)) (es[e] -> ns[to[e]]) /\
  fzs_acyclic(
    length(ns), fzs_ends(from, index_set(ns)), fzs_ends(to, index_set(ns)),
    array1d(es)
  );
