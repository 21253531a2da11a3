% Four meetings in four slots, with too many wishes.
include "globals.mzn";

array[1..4] of var 1..4: slot;

constraint :: "one room" alldifferent(slot);
constraint forall(m in 2..4)(slot[m] >= 2);
constraint :: "the guest leaves" forall(m in 1..3)(slot[m] <= 3);
constraint slot[4] != 1;
constraint :: "a late start" slot[1] > 1;
