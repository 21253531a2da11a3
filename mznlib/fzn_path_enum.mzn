include "tree.mzn";  % as in the standard library, on which models rely
include "fzs_graphs.mzn";

predicate fzn_path(
  array [int] of int: from,
  array [int] of int: to,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  let {
    array [1..2 * length(es)] of var bool: arcs;
    array [int] of int: tails = fzs_ends(from, index_set(ns)) ++ fzs_ends(to, index_set(ns));
    array [int] of int: heads = fzs_ends(to, index_set(ns)) ++ fzs_ends(from, index_set(ns));
  } in
    fzs_orients(arcs, array1d(es)) /\
    fzs_dpath(
      tails, heads, arcs,
      fzs_which(source, index_set(ns)), fzs_which(sink, index_set(ns)), array1d(ns)
    );
