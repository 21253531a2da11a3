% A neighbourhood search, written in the model. It needs MiniZinc 2.8 or later.
include "globals.mzn";
include "experimental/on_restart.mzn";

array[1..8] of var 1..8: x;
constraint alldifferent(x);

predicate keep_most() =
  status() != START -> forall(i in 1..8)(uniform_on_restart(1, 100) <= 50 -> x[i] = sol(x[i]));

solve :: on_restart("keep_most") :: restart_luby(20) maximize sum(i in 1..8)(i * x[i]);
