"""Passes that start from the objective."""
