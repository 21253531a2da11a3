"""The one exception that a search must expect from the engine."""


class OverBudgetError(Exception):
    """Propagation was abandoned at the engine's deadline. Go back to the root before all else."""


class OutOfWorkError(Exception):
    """A search has spent all that it was given. That ends the life of its engine."""
