"""Passes that substitute, or reason on remainders, by the equations."""
