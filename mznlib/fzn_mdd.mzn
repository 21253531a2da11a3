include "fzs_natives.mzn";

predicate fzn_mdd(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to
) =
  % As in the standard library, a level is an index of `xs`.
  fzs_mdd([xs[i] | i in 1..length(xs)], level, from, label, to);
