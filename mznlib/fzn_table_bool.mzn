include "fzs_natives.mzn";

predicate fzn_table_bool(array [int] of var bool: xs, array [int, int] of bool: tuples) =
  fzs_table([bool2int(x) | x in xs], [bool2int(cell) | cell in array1d(tuples)]);
