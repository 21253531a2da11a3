include "fzs_groups.mzn";

% `b` says whether a word leads from node 1 of a diagram to node 0.
predicate fzs_spells_path(
  array [int] of var int: word,
  array [int] of int: level,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to,
  var bool: b
) =
  let {
    array [0..length(level)] of var bool: leads_on;
    array [int] of set of int: leaving = fzs_groups(from, length(level));
    constraint leads_on[0];
    constraint forall (node in 1..length(level)) (
      leads_on[node] <-> exists (edge in leaving[node]) (
        word[level[node]] in label[edge] /\ leads_on[to[edge]]
      )
    );
  } in b <-> leads_on[1];
