include "fzs_accepts.mzn";

predicate fzn_regular_reif(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  fzs_accepts(array1d(xs), Q, 1..S, array1d(d), q0, F, b);
