"""The rows that stand for each kind of constraint in the linear program."""
