include "../fzn_solve.mzn";
