"""A bounded dual simplex in floating point. It knows nothing of the engine but counted work."""
