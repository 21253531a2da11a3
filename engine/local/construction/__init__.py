"""Build a solution greedily, one variable at a time, with no engine and no learning."""
