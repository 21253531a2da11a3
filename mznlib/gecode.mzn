% The variable choices that models written for Gecode use. Each comment gives what we do for it.
annotation afc_max;            % wdeg
annotation afc_size_max;       % dom-wdeg
annotation action_max;         % abs
annotation action_size_max;    % abs
annotation activity_max;       % abs
annotation activity_size_max;  % abs
annotation random;             % random

% The first solution is the one given.
annotation relax_and_reconstruct(array [int] of var int: x, int: p, array [int] of int: start);

% We have no such orders, so these give a warning, and input order.
annotation afc_min;
annotation afc_size_min;
annotation action_min;
annotation action_size_min;
annotation activity_min;
annotation activity_size_min;
