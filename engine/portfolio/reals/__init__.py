"""The search over continuous variables, once the integers are fixed."""
