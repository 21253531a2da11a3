"""Presolve for reals. It always runs, and before the passes on integers."""
