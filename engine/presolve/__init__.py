"""From a model to a smaller one, and the way back for its solutions. One pass a file."""
