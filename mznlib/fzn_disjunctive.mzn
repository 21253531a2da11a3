include "fzs_natives.mzn";

predicate fzn_disjunctive(array [int] of var int: start, array [int] of var int: duration) =
  fzs_disjunctive([true | i in index_set(start)], start, duration);
