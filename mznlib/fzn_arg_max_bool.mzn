include "fzs_natives.mzn";

predicate fzn_maximum_arg_bool(array [int] of var bool: xs, var int: idx) =
  fzs_arg_max([bool2int(x) | x in xs], fzs_first(index_set(xs)), idx);
