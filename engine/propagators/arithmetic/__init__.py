"""Sums, equations, products, powers and extrema."""
