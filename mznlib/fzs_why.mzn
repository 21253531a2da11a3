% `fzn-solve why` puts each part of a constraint under such a Boolean.
predicate fzs_part(int: piece, string: indices, var bool: holds);
function var bool: fzs_why(int: piece, string: indices) :: promise_total =
  let { var bool: holds; constraint fzs_part(piece, indices, holds) } in holds;

% Whether a sorted array has a text between two places.
test fzs_among(string: text, array [int] of string: texts, int: first, int: last) =
  let { int: middle = (first + last) div 2; } in
    if first = last then texts[first] = text
    elseif text <= texts[middle] then fzs_among(text, texts, first, middle)
    else fzs_among(text, texts, middle + 1, last) endif;
