% MiniZinc 2.6 cannot round a float variable. These take an optional one only so as not to clash
% with the functions of later versions, which are the better match there.
function var float: fzs_present(var opt float: x) =
  assert(is_fixed(occurs(x)) /\ fix(occurs(x)), "an optional float cannot be rounded", deopt(x));

predicate fzs_float_floor(var float: x, var int: y);
predicate fzs_float_ceil(var float: x, var int: y);
predicate fzs_float_round(var float: x, var int: y);

function set of int: fzs_around(var float: x) =
  if has_bounds(x) then floor(lb(x))..ceil(ub(x)) else -infinity..infinity endif;
function var int: fzs_floor(var float: x) :: promise_total =
  let { var fzs_around(x): y; constraint fzs_float_floor(x, y); } in y;
function var int: fzs_ceil(var float: x) :: promise_total =
  let { var fzs_around(x): y; constraint fzs_float_ceil(x, y); } in y;
function var int: fzs_round(var float: x) :: promise_total =
  let { var fzs_around(x): y; constraint fzs_float_round(x, y); } in y;

function var int: floor(var opt float: x) = fzs_floor(fzs_present(x));
function var int: ceil(var opt float: x) = fzs_ceil(fzs_present(x));
function var int: round(var opt float: x) = fzs_round(fzs_present(x));
