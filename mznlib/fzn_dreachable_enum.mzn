include "fzs_graphs.mzn";

predicate fzn_dreachable(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  ns[root] /\ fzs_all_reached(
    fzs_ends(from, index_set(ns)), fzs_ends(to, index_set(ns)),
    array1d(es), fzs_which(root, index_set(ns)), array1d(ns)
  );
