"""From a model to the variables and propagators of an engine. The model is only read."""
