% The search heuristics of fzn-solve, as choices for int_search and bool_search:
%
%     include "fzn_solve.mzn";
%     solve :: int_search(x, objective_based, indomain_min) minimize cost;
%
% The standard `impact` and `dom_w_deg` need no include.

% Variable choices. Each comment gives the same heuristic's name on the command line.
annotation objective_based;            % obs
annotation activity_based;             % abs
annotation impact_based;               % ibs
annotation activity_objective;         % abs-o
annotation impact_objective;           % ibs-o
annotation weighted_degree_objective;  % wdeg-o
annotation weighted_degree;            % wdeg
annotation dynamic_degree;             % ddeg
annotation dom_dynamic_degree;         % dom-ddeg
annotation brelaz;                     % brelaz
include "fzs_random_order.mzn";        % random_order is random

% A value choice: the heuristic's own, such as the value of least impact or of least activity.
annotation indomain_heuristic;

% Several goals, of which none comes first: `pareto([min_goal(cost), max_goal(quality)])`.
include "experimental.mzn";
annotation pareto(array [int] of ann: goals);
