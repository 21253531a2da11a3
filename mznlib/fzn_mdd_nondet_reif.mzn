include "fzs_spells_path.mzn";

predicate fzn_mdd_nondet_reif(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to,
  var bool: b
) =
  fzs_spells_path(array1d(xs), level, from, label, to, b);
