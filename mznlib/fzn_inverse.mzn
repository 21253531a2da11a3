include "fzs_natives.mzn";

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  fzs_inverse(f, fzs_first(index_set(f)), invf, fzs_first(index_set(invf)));
