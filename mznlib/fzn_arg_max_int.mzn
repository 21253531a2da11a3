include "fzs_natives.mzn";

predicate fzn_maximum_arg_int(array [int] of var int: xs, var int: idx) =
  fzs_arg_max(xs, fzs_first(index_set(xs)), idx);
