% `b` says whether each `after` in a word has a `before` at an earlier place.
predicate fzs_precedes(int: before, int: after, array [int] of var int: word, var bool: b) =
  let {
    array [0..length(word)] of var bool: seen;
    constraint not seen[0];
    constraint forall (i in index_set(word)) (seen[i] <-> (seen[i - 1] \/ word[i] = before));
  } in b <-> forall (i in index_set(word)) (word[i] = after -> seen[i - 1]);
