"""What a model is, read by meaning and given as plain data."""
