"""The parts of `auto` for a model that has been read as routes."""
