include "../gecode.mzn";
