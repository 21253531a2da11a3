predicate float_floor(var float: x, var int: y) = fzs_float_floor(x, y);
predicate float_ceil(var float: x, var int: y) = fzs_float_ceil(x, y);
predicate float_round(var float: x, var int: y) = fzs_float_round(x, y);
