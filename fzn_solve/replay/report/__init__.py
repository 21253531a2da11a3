"""Judge and score the runs of a results file, and show them."""
