"""Rows that hold for all integer points, and cut off the fractional one. One kind a file."""
