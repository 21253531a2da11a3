include "fzs_natives.mzn";

predicate fzn_value_precede_int(int: before, int: after, array [int] of var int: xs) =
  fzs_value_precede_chain([before, after], xs);
