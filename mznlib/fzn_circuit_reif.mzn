include "fzs_is_tour.mzn";

predicate fzn_circuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) <= 1 then
    b = (length(xs) = 0)
  else
    fzs_is_tour(xs, min(index_set(xs)), length(xs), b)
  endif;
