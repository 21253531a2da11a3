include "global_cardinality_low_up.mzn";  % as in the standard library, on which models rely
include "fzs_natives.mzn";

predicate fzn_global_cardinality_low_up_closed(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  fzs_cardinality_low_up(xs, cover, lower_bound, upper_bound, true);
