"""The constraints, one family a file. Each offers `post_*` functions that take the engine."""
