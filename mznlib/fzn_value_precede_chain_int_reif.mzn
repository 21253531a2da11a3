include "fzs_precedes.mzn";

predicate fzn_value_precede_chain_int_reif(
  array [int] of int: order,
  array [int] of var int: xs,
  var bool: b
) =
  let {
    array [int] of int: values = array1d(order);
    array [2..length(order)] of var bool: in_turn;
    constraint forall (k in 2..length(order)) (
      fzs_precedes(values[k - 1], values[k], array1d(xs), in_turn[k])
    );
  } in b <-> forall (in_turn);
