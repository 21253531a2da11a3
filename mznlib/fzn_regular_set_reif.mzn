include "fzs_accepts.mzn";

predicate fzn_regular_set_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  fzs_accepts(array1d(xs), Q, S, array1d(d), q0, F, b);

% The same under its older name.
predicate fzn_regular_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  fzn_regular_set_reif(xs, Q, S, d, q0, F, b);
