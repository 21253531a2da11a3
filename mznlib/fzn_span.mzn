% The whole holds each task that occurs, and begins and ends with one of them.
predicate fzn_span(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration
) =
  let {
    set of int: TASK = index_set(start);
    var int: begin = deopt(span_start);
    var bool: is_there = occurs(span_start);
  } in
  (is_there <-> exists (i in TASK) (occurs(start[i]))) /\
  (is_there \/ span_duration = 0) /\
  forall (i in TASK) (
    occurs(start[i]) ->
      begin <= deopt(start[i]) /\ deopt(start[i]) + duration[i] <= begin + span_duration
  ) /\
  (is_there -> exists (i in TASK) (occurs(start[i]) /\ deopt(start[i]) <= begin)) /\
  (is_there -> exists (i in TASK) (
    occurs(start[i]) /\ deopt(start[i]) + duration[i] >= begin + span_duration
  ));
