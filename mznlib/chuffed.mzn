% The annotations that models written for Chuffed use.
include "fzs_random_order.mzn";

% `select` chooses among the xs, and the search in the same place goes next.
annotation priority_search(
  array [int] of var int: xs, array [int] of ann: searches, ann: select, ann: explore
);
annotation smallest_largest;  % the variable whose greatest value is least
annotation largest_smallest;  % the variable whose least value is greatest

annotation assume(array [int] of var bool: bs);
