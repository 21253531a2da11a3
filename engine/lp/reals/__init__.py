"""The linear program of a problem with continuous variables."""
