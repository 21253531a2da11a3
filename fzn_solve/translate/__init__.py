"""From the columns of a FlatZinc file to a model, and from its solutions back to values."""
