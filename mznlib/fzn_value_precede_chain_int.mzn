include "seq_precede_chain.mzn";  % as in the standard library, on which models rely
include "fzs_natives.mzn";

predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
  fzs_value_precede_chain(order, xs);
