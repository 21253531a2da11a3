include "fzs_precedes.mzn";

predicate fzn_value_precede_int_reif(
  int: before,
  int: after,
  array [int] of var int: xs,
  var bool: b
) =
  fzs_precedes(before, after, array1d(xs), b);
