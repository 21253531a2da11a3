include "fzs_is_tour.mzn";

predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then
    b
  else
    let {
      int: first = min(index_set(xs));
      var int: start = max (i in index_set(xs)) (first + (i - first) * (xs[i] != i));
    } in fzs_is_tour(xs, start, sum (i in index_set(xs)) (xs[i] != i), b)
  endif;
