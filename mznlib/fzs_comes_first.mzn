% `b` says whether one word comes before another in a dictionary; for equal words, `may_tie`.
predicate fzs_comes_first(
  array [int] of var int: xs,
  array [int] of var int: ys,
  bool: may_tie,
  var bool: b
) =
  let {
    int: common = min(length(xs), length(ys));
    array [0..common] of var bool: rest_is_first;
    constraint rest_is_first[common] = (length(xs) < length(ys) + may_tie);
    constraint forall (i in 1..common) (rest_is_first[i - 1] <-> xs[i] < ys[i] + rest_is_first[i]);
  } in b <-> rest_is_first[0];
