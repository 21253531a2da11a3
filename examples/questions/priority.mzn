% Take the task that can start first: fix its start, and then its machine.
include "chuffed.mzn";

array[1..3] of int: ready = [4, 0, 1];
array[1..3] of var 0..20: start;
array[1..3] of var 1..2: machine;
constraint forall(t in 1..3)(start[t] >= ready[t]);
constraint forall(s, t in 1..3 where s < t)(machine[s] = machine[t] -> abs(start[s] - start[t]) >= 5);

solve :: priority_search(
  start, [int_search([start[t], machine[t]], input_order, indomain_min) | t in 1..3], smallest, complete
) satisfy;
