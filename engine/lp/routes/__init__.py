"""Lagrangian bounds on the cost of routes. They need no engine and no simplex."""
