% Trees, paths and connected graphs, in terms of the solver's own predicates. Here nodes are
% numbered from 1, and each root is given as one Boolean a node.
include "subgraph.mzn";  % as in the standard library, on which models rely
include "fzs_natives.mzn";
include "fzs_groups.mzn";

function array [int] of int: fzs_ends(array [int] of int: ends, set of int: nodes) =
  let { int: shift = 1 - fzs_first(nodes); } in [node + shift | node in ends];

% An arc with an end that is no node cannot be chosen. The solver gets only the others.
function set of int: fzs_proper(array [int] of int: from, array [int] of int: to, int: nodes) =
  {a | a in index_set(from) where from[a] in 1..nodes /\ to[a] in 1..nodes};

predicate fzs_only(set of int: proper, array [int] of var bool: arcs) =
  forall (a in index_set(arcs) diff proper) (not arcs[a]);

predicate fzs_all_reached(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: arcs,
  array [int] of var bool: roots,
  array [int] of var bool: ns
) =
  let { set of int: kept = fzs_proper(from, to, length(ns)); } in
    fzs_only(kept, arcs) /\
    fzs_reach([from[a] | a in kept], [to[a] | a in kept], [arcs[a] | a in kept], roots, ns);

predicate fzs_all_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: es,
  array [int] of var bool: ns
) =
  let { set of int: kept = fzs_proper(from, to, length(ns)); } in
    fzs_only(kept, es) /\
    fzs_connected([from[e] | e in kept], [to[e] | e in kept], [es[e] | e in kept], ns);

function array [int] of var bool: fzs_which(var int: node, set of int: nodes) =
  [node = other | other in nodes];

% An undirected graph may be entered anywhere, so its root is its first node.
function array [int] of var bool: fzs_leader(array [int] of var bool: ns) :: promise_total =
  let {
    array [0..length(ns)] of var bool: seen;
    constraint not seen[0];
    % An equation would merge variables, which takes MiniZinc quadratic time.
    constraint forall (n in 1..length(ns)) (bool_or(seen[n - 1], ns[n], seen[n]));
  } in [ns[n] /\ not seen[n - 1] | n in 1..length(ns)];

% Each chosen node is a root, or the end of one chosen arc.
predicate fzs_one_each(
  array [int] of int: ends,
  array [int] of var bool: arcs,
  array [int] of var bool: roots,
  array [int] of var bool: ns
) =
  let { array [int] of set of int: entering = fzs_groups(ends, length(ns)); } in
    forall (n in index_set(ns)) (roots[n] + sum (a in entering[n]) (arcs[a]) = ns[n]);

predicate fzs_dtree(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: arcs,
  array [int] of var bool: roots,
  array [int] of var bool: ns
) =
  exists (roots) /\ fzs_one_each(to, arcs, roots, ns) /\ fzs_all_reached(from, to, arcs, roots, ns);

% For each edge the arc along it, and then for each the arc against it. A chosen edge has one.
predicate fzs_orients(array [int] of var bool: arcs, array [int] of var bool: es) =
  forall (e in 1..length(es)) (arcs[e] + arcs[e + length(es)] = es[e]);

predicate fzs_tree(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: es,
  array [int] of var bool: ns
) =
  let {
    array [int] of int: sure = [n | n in index_set(ns) where lb(bool2int(ns[n])) = 1];
    array [int] of var bool: roots =
      if length(sure) > 0 then fzs_which(sure[1], index_set(ns)) else fzs_leader(ns) endif;
    array [1..2 * length(es)] of var bool: arcs;
  } in
    fzs_orients(arcs, es) /\ fzs_dtree(from ++ to, to ++ from, arcs, roots, ns) /\
    if length(sure) = 0 then fzs_all_connected(from, to, es, ns) endif;

% A path is a tree from its start in which one arc leaves each node but its end.
predicate fzs_dpath(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: arcs,
  array [int] of var bool: starts,
  array [int] of var bool: ends,
  array [int] of var bool: ns
) = fzs_dtree(from, to, arcs, starts, ns) /\ fzs_dtree(to, from, arcs, ends, ns);
