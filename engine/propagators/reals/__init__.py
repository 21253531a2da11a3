"""Continuous variables, and the constraints on them, by intervals that are rounded outward."""
