% MiniZinc 2.6 cannot round a float variable. These take an optional one only so as not to clash
% with the functions of later versions, which are the better match there.
function var float: fzs_present(var opt float: x) =
  assert(is_fixed(occurs(x)) /\ fix(occurs(x)), "an optional float cannot be rounded", deopt(x));

function var int: fzs_floor(var float: x) :: promise_total =
  let {
    var if has_bounds(x) then floor(lb(x))..floor(ub(x)) else -infinity..infinity endif: y;
    constraint y <= x /\ x < y + 1;
  } in y;

function var int: floor(var opt float: x) = fzs_floor(fzs_present(x));
function var int: ceil(var opt float: x) = -fzs_floor(-fzs_present(x));
function var int: round(var opt float: x) =
  let { var float: y = fzs_present(x) } in
  if y < 0.0 then -fzs_floor(0.5 - y) else fzs_floor(y + 0.5) endif;
