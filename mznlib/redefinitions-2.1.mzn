% A float's domain with gaps reaches the solver whole, so that one of single values stays exact.
% `as` has the two ends of each range.
predicate fzs_float_dom(var float: x, array [int] of float: as);

% MiniZinc turns `x != c` into a gap of one double, which its 16 digits would close again.
predicate float_dom(var float: x, array [int] of float: as) =
  let {
    set of int: slits = {
      k | k in 1..length(as) div 2 - 1
        where as[2 * k + 1] > as[2 * k] /\
          as[2 * k + 1] - as[2 * k] <= 5e-16 * abs(as[2 * k]) + 1e-300
    };
  } in
    fzs_float_dom(x, [as[i] | i in index_set(as) where not (i div 2 in slits)]) /\
    forall (k in slits) (float_lin_ne([1.0], [x], (as[2 * k] + as[2 * k + 1]) / 2));
predicate float_dom_reif(var float: x, array [int] of float: as, var bool: b) =
  b <-> exists (k in 1..length(as) div 2) (float_in(x, as[2 * k - 1], as[2 * k]));
predicate float_in(var float: x, float: l, float: u) = l <= x /\ x <= u;
