"""Orders on arrays and on values, which mostly break symmetry."""
