"""`why`: which of a model's constraints cannot hold together."""
