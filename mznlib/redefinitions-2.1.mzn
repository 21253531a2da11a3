% A float's domain with gaps reaches the solver whole, so that one of single values stays exact.
% `as` has the two ends of each range.
predicate float_dom(var float: x, array [int] of float: as);
predicate float_dom_reif(var float: x, array [int] of float: as, var bool: b) =
  b <-> exists (k in 1..length(as) div 2) (float_in(x, as[2 * k - 1], as[2 * k]));
predicate float_in(var float: x, float: l, float: u) = l <= x /\ x <= u;
