"""What the names in a search annotation stand for."""

# MiniZinc's variable choices, and then those of chuffed.mzn and fzn_solve.mzn.
VARIABLE_CHOICES = {
    "input_order": "lexico",
    "first_fail": "dom",
    "anti_first_fail": "max-dom",
    "smallest": "smallest",
    "largest": "largest",
    "max_regret": "regret",
    "occurrence": "deg",
    "most_constrained": "dom-then-deg",
    "dom_w_deg": "dom-wdeg",
    "impact": "ibs",
    "smallest_largest": "smallest-largest",
    "largest_smallest": "largest-smallest",
    "random_order": "random",
    "dynamic_degree": "ddeg",
    "dom_dynamic_degree": "dom-ddeg",
    "brelaz": "brelaz",
    "weighted_degree": "wdeg",
    "activity_based": "abs",
    "impact_based": "ibs",
    "objective_based": "obs",
    "activity_objective": "abs-o",
    "impact_objective": "ibs-o",
    "weighted_degree_objective": "wdeg-o",
}

# MiniZinc's value choices, each a value and a way to branch on it, and then those of fzn_solve.mzn.
VALUE_CHOICES = {
    "indomain": ("min", "assign"),
    "indomain_min": ("min", "assign"),
    "indomain_max": ("max", "assign"),
    "indomain_middle": ("middle", "assign"),
    "indomain_median": ("median", "assign"),
    "indomain_random": ("random", "assign"),
    "indomain_split": ("min", "split"),
    "indomain_reverse_split": ("max", "split"),
    "indomain_split_random": ("random", "split"),
    "indomain_interval": ("min", "interval"),
    "outdomain_min": ("min", "exclude"),
    "outdomain_max": ("max", "exclude"),
    "outdomain_median": ("median", "exclude"),
    "outdomain_random": ("random", "exclude"),
    "indomain_heuristic": ("own", "assign"),
}
