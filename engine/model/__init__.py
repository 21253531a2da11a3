"""The problem as plain data: domains, linear rows, clauses, globals and goals."""
