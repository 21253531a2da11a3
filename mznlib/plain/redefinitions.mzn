% The library with which the replay reads models and checks solutions. It has our annotations and
% float functions, and leaves every global to the standard library.
include "../fzs_rounding.mzn";
include "../fzs_partial.mzn";
