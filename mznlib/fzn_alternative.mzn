include "span.mzn";

% The one task that occurs is the whole, so no minimum or maximum is needed.
predicate fzn_alternative(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration
) =
  sum (i in index_set(start)) (bool2int(occurs(start[i]))) = bool2int(occurs(span_start)) /\
  forall (i in index_set(start)) (occurs(start[i]) -> deopt(start[i]) = deopt(span_start)) /\
  if forall (one in duration) (is_fixed(one)) then
    span_duration = sum (i in index_set(start)) (duration[i] * bool2int(occurs(start[i])))
  else
    (absent(span_start) -> span_duration = 0) /\
    forall (i in index_set(start)) (occurs(start[i]) -> span_duration = duration[i])
  endif;
