"""Domains, the trail, the propagation queue, clauses and conflict analysis."""
