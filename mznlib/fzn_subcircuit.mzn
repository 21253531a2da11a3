include "alldifferent.mzn";  % as in the standard library, on which models rely
include "fzs_natives.mzn";

predicate fzn_subcircuit(array [int] of var int: xs) =
  fzs_subcircuit(xs, fzs_first(index_set(xs)));
