"""Passes on which values, or elements of sets, a model needs."""
