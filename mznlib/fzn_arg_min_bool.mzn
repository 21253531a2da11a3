include "fzs_natives.mzn";

predicate fzn_minimum_arg_bool(array [int] of var bool: xs, var int: idx) =
  fzs_arg_min([bool2int(x) | x in xs], fzs_first(index_set(xs)), idx);
