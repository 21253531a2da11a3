"""Search with the linear program."""
