include "fzs_natives.mzn";

predicate fzn_disjunctive_strict(array [int] of var int: start, array [int] of var int: duration) =
  fzs_disjunctive_strict([true | i in index_set(start)], start, duration);
