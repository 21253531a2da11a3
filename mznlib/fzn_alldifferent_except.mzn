include "global_cardinality_low_up.mzn";  % as in the standard library, on which models rely

predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except);
