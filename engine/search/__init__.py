"""The search loop, branching and restarts."""
