"""Constraints that list what they allow: tables, diagrams and arrays."""
