"""What each kind of global makes of a partial assignment, in about constant time a change."""
