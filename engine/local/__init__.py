"""Local search on the model: a value for every variable, changed a few at a time."""
