% Fewer vans cost more.
include "fzn_solve.mzn";

var 0..9: small;
var 0..9: large;
constraint 4 * small + 7 * large >= 30;
var int: vans = small + large;
var int: cost = 3 * small + 8 * large;

solve :: pareto([min_goal(vans), min_goal(cost)]) satisfy;
