include "fzs_natives.mzn";

predicate fzn_bin_packing_load(
  array [int] of var int: load,
  array [int] of var int: bin,
  array [int] of int: weight
) =
  fzs_bin_packing_load(load, fzs_first(index_set(load)), bin, weight);
