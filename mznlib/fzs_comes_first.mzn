% `b` says whether one word comes before another in a dictionary; for equal words, `may_tie`.
predicate fzs_comes_first(
  array [int] of var int: xs,
  array [int] of var int: ys,
  bool: may_tie,
  var bool: b
) =
  let {
    int: common = min(length(xs), length(ys));
    bool: wins_a_tie = length(xs) < length(ys) + may_tie;
    array [1..common - 1] of var bool: inner;
    % Equating these with variables of their own can abort MiniZinc 2.6.4.
    array [int] of var bool: rest_is_first = [b] ++ inner ++ [wins_a_tie];
  } in
    if common = 0 then b = wins_a_tie
    else
      forall (i in 1..common) (
        int_lin_le_reif([1, -1, -1], [xs[i], ys[i], rest_is_first[i + 1]], -1, rest_is_first[i])
      )
    endif;
