"""A smaller program, for a tree, a restart or a neighbourhood."""
