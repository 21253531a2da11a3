"""The solver. It is internal: its names may change in any release."""
