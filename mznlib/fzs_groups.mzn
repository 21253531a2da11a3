% For each of 1..count, the places in an array that hold it. It takes one sort, and not one pass
% over the array for each.
function array [int] of set of int: fzs_groups(array [int] of int: keys, int: count) =
  let {
    % Each group gets a mark before it, and the last one after it too. A mark is a negative place.
    array [int] of int: places = [-k | k in 1..count + 1] ++ [p | p in index_set(keys)];
    array [int] of int: ranks = [2 * k | k in 1..count + 1] ++ [2 * key + 1 | key in keys];
    array [int] of int: ordered = sort_by(places, ranks);
    array [int] of int: marks = [i | i in index_set(ordered) where ordered[i] < 0];
  } in [{ordered[i] | i in marks[k] + 1..marks[k + 1] - 1} | k in 1..count];
