include "all_different.mzn";  % as in the standard library, on which models rely
include "fzs_natives.mzn";

predicate fzn_circuit(array [int] of var int: xs) =
  fzs_circuit(xs, fzs_first(index_set(xs)));
