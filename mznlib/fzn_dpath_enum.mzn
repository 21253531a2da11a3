include "tree.mzn";  % as in the standard library, on which models rely
include "fzs_graphs.mzn";

predicate fzn_dpath(
  array [int] of int: from,
  array [int] of int: to,
  var int: source,
  var int: sink,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  fzs_dpath(
    fzs_ends(from, index_set(ns)), fzs_ends(to, index_set(ns)),
    array1d(es), fzs_which(source, index_set(ns)), fzs_which(sink, index_set(ns)), array1d(ns)
  );
