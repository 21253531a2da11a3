% MiniZinc takes these float functions for total ones, so they would restrict their arguments even
% under a false condition.

% Of an integer, each is a partial function, which makes the nearest comparison false.
function float: ln(int: x) = let { constraint x >= 1; } in ln(int2float(x));
function var float: ln(var int: x) = ln(int2float(fzs_within(x, 1, infinity)));
function float: log2(int: x) = let { constraint x >= 1; } in log2(int2float(x));
function var float: log2(var int: x) = log2(int2float(fzs_within(x, 1, infinity)));
function float: log10(int: x) = let { constraint x >= 1; } in log10(int2float(x));
function var float: log10(var int: x) = log10(int2float(fzs_within(x, 1, infinity)));
function float: acosh(int: x) = let { constraint x >= 1; } in acosh(int2float(x));
function var float: acosh(var int: x) = acosh(int2float(fzs_within(x, 1, infinity)));
function float: asin(int: x) = let { constraint x in -1..1; } in asin(int2float(x));
function var float: asin(var int: x) = asin(int2float(fzs_within(x, -1, 1)));
function float: acos(int: x) = let { constraint x in -1..1; } in acos(int2float(x));
function var float: acos(var int: x) = acos(int2float(fzs_within(x, -1, 1)));
function float: atanh(int: x) = let { constraint x in 0..0; } in atanh(int2float(x));
function var float: atanh(var int: x) = atanh(int2float(fzs_within(x, 0, 0)));

function var int: fzs_within(var int: x, int: low, int: high) =
  if high = infinity then
    let { constraint x >= low; } in if lb(x) >= low then x else max(low, x) endif
  else
    let { constraint x in low..high; } in max(low, min(high, x))
  endif;

% Of a float, none can be replaced. The solver gets a predicate that holds as the standard one does,
% unless only comparisons under conditions use its result. Those are false where it has none.
predicate fzs_float_ln(var float: x, var float: y);
predicate float_ln(var float: x, var float: y) = fzs_float_ln(x, y);
predicate fzs_float_log2(var float: x, var float: y);
predicate float_log2(var float: x, var float: y) = fzs_float_log2(x, y);
predicate fzs_float_log10(var float: x, var float: y);
predicate float_log10(var float: x, var float: y) = fzs_float_log10(x, y);
predicate fzs_float_asin(var float: x, var float: y);
predicate float_asin(var float: x, var float: y) = fzs_float_asin(x, y);
predicate fzs_float_acos(var float: x, var float: y);
predicate float_acos(var float: x, var float: y) = fzs_float_acos(x, y);
predicate fzs_float_acosh(var float: x, var float: y);
predicate float_acosh(var float: x, var float: y) = fzs_float_acosh(x, y);
predicate fzs_float_atanh(var float: x, var float: y);
predicate float_atanh(var float: x, var float: y) = fzs_float_atanh(x, y);
predicate fzs_float_pow(var float: x, var float: y, var float: z);
predicate float_pow(var float: x, var float: y, var float: z) = fzs_float_pow(x, y, z);
