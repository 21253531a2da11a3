"""Local search as a part of `auto`."""
