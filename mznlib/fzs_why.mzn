% `fzn-solve why` puts each part of a constraint under such a Boolean.
predicate fzs_part(int: piece, string: indices, var bool: holds);
function var bool: fzs_why(int: piece, string: indices) :: promise_total =
  let { var bool: holds; constraint fzs_part(piece, indices, holds) } in holds;
