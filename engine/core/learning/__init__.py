"""From a conflict to a clause and to its deletion."""
