"""Translation of a parsed model into the engine."""
