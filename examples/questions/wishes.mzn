% Which wishes clash? With MiniZinc 2.10, `constraint assume([...])` of
% experimental/assume.mzn does the same, and shows the wishes as they were written.
include "chuffed.mzn";

var 1..9: x;
var 1..9: y;
var bool: early = x + y < 5;
var bool: apart = x != y;
var bool: late = x > 6;

solve :: assume([early, apart, late]) satisfy;
