include "../redefinitions-2.7.1.mzn";
