include "fzs_natives.mzn";

% A table a step, on the states before and after it and its cost. Together the tables are one unit
% of flow to the linear program, which so knows the cheapest and the dearest word.
predicate fzn_cost_regular(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  array [int, int] of int: cost,
  var int: total_cost
) =
  let {
    int: n = length(xs);
    array [int] of var int: word = array1d(xs);
    array [0..n] of var 1..Q: state;
    array [1..n] of var min(cost)..max(cost): paid;
    array [int] of int: moves = [
      [q, s, d[q, s], cost[q, s]][k] | q in 1..Q, s in 1..S where d[q, s] > 0, k in 1..4
    ];
  } in
    fzs_cost_regular(word, Q, S, array1d(d), array1d(cost), q0, F, total_cost) /\
    state[0] = q0 /\ state[n] in F /\ total_cost = sum (paid) /\
    forall (i in 1..n) (fzs_table([state[i - 1], word[i], state[i], paid[i]], moves));
