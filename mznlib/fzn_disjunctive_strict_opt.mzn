include "fzs_natives.mzn";

predicate fzn_disjunctive_strict_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration
) =
  fzs_disjunctive_strict([occurs(s) | s in start], [deopt(s) | s in start], duration);
