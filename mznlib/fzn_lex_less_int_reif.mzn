include "fzs_comes_first.mzn";

predicate fzn_lex_less_int_reif(
  array [int] of var int: xs,
  array [int] of var int: ys,
  var bool: c
) =
  fzs_comes_first(array1d(xs), array1d(ys), false, c);
