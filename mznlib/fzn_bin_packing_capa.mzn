include "fzs_natives.mzn";

predicate fzn_bin_packing_capa(
  array [int] of int: capacity,
  array [int] of var int: bin,
  array [int] of int: weight
) =
  fzs_bin_packing_capa(capacity, fzs_first(index_set(capacity)), bin, weight);
