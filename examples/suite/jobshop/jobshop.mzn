% A job shop: each job visits every machine in its own order, and a machine takes one at a time.
include "disjunctive.mzn";

int: jobs;
int: machines;
int: seed;
set of int: Job = 1..jobs;
set of int: Step = 1..machines;

% The data is made from the seed, to keep the files small.
function int: mix(int: a, int: b) = ((a * 7919 + b * 104729 + seed) * (a + 31 * b + 17)) mod 1009;
array [Job, Step] of int: machine =
  array2d(Job, Step, [m | j in Job, m in arg_sort([mix(j, k) | k in Step])]);
array [Job, Step] of int: duration = array2d(Job, Step, [1 + mix(k, j + 50) mod 60 | j in Job, k in Step]);
int: horizon = sum(duration);

array [Job, Step] of var 0..horizon: start;
var 0..horizon: makespan;

constraint forall (j in Job, k in Step) (
  start[j, k] + duration[j, k] <= if k < machines then start[j, k + 1] else makespan endif
);
constraint forall (m in Step) (
  disjunctive(
    [start[j, k] | j in Job, k in Step where machine[j, k] = m],
    [duration[j, k] | j in Job, k in Step where machine[j, k] = m]
  )
);

solve :: int_search(array1d(start), smallest, indomain_min) minimize makespan;
