% A Golomb ruler: the shortest on which no two pairs of marks are equally far apart.
include "alldifferent.mzn";

int: marks;
array [1..marks] of var 0..marks * marks: at;

constraint at[1] = 0 /\ forall (i in 2..marks) (at[i - 1] < at[i]);
constraint alldifferent([at[j] - at[i] | i, j in 1..marks where i < j]);

solve :: int_search(at, input_order, indomain_min) minimize at[marks];
