% `b` says whether the successors lead from `start` back to it in `steps` arcs, and no sooner.
predicate fzs_is_tour(array [int] of var int: next, var int: start, var int: steps, var bool: b) =
  let {
    set of int: nodes = index_set(next);
    % A successor that is no node makes the answer false, and must not make the walk undefined.
    array [nodes] of var nodes: safe =
      array1d(nodes, [max(min(nodes), min(max(nodes), x)) | x in next]);
    array [0..length(next)] of var nodes: at;
    constraint at[0] = start;
    constraint forall (k in 1..length(next)) (at[k] = safe[at[k - 1]]);
  } in b <-> (
    forall (x in next) (x in nodes)
    /\ forall (k in 1..length(next)) (k <= steps -> (at[k] = start <-> k = steps))
  );
