% Twenty queens on a board, of which no two attack each other.
include "alldifferent.mzn";

int: n = 20;
array [1..n] of var 1..n: row;

constraint forall (slope in -1..1) (alldifferent([row[i] + slope * i | i in 1..n]));

solve :: int_search(row, first_fail, indomain_min) satisfy;
