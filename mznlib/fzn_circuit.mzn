include "fzs_natives.mzn";

predicate fzn_circuit(array [int] of var int: xs) =
  fzs_circuit(xs, fzs_first(index_set(xs)));
