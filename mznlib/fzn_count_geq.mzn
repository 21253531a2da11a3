include "fzs_natives.mzn";

predicate fzn_count_geq(array [int] of var int: xs, var int: value, var int: n) =
  fzs_at_most(xs, value, n, 0);
