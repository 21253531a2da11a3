include "reachable.mzn";  % as in the standard library, on which models rely
include "fzs_graphs.mzn";

predicate fzn_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  exists (ns) /\ fzs_all_connected(
    fzs_ends(from, index_set(ns)), fzs_ends(to, index_set(ns)),
    array1d(es), array1d(ns)
  );
