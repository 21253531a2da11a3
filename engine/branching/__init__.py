"""The choice of a variable and a value."""
