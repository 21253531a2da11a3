"""Passes on the graphs of variables that differ, exclude or imply each other."""
