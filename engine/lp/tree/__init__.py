"""Branch and bound on the linear program alone, for models that are little more than its rows."""
