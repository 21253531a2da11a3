include "global_cardinality.mzn";  % as in the standard library, on which models rely
include "fzs_natives.mzn";

predicate fzn_global_cardinality_closed(
  array [int] of var int: xs,
  array [int] of int: cover,
  array [int] of var int: count
) =
  fzs_cardinality(xs, cover, count, true);
