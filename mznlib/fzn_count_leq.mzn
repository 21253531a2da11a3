include "fzs_natives.mzn";

predicate fzn_count_leq(array [int] of var int: xs, var int: value, var int: n) =
  fzs_at_least(xs, value, n, 0);
