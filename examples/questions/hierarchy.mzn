% First as few vans as will do, then the least cost.
include "experimental.mzn";

var 0..9: small;
var 0..9: large;
constraint 4 * small + 7 * large >= 30;

solve :: goal_hierarchy([min_goal(small + large), min_goal(3 * small + 8 * large)]) satisfy;
