"""From a conflict to a clause, its audit, and its deletion."""
