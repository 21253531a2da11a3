"""The variable-ordering heuristics, one a file."""
