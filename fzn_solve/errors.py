"""The application's own errors. Bad input reaches the user as a `FlatZincError`."""


class OutOfRangeError(ValueError):
    """A constant is too large for a variable's place. Whoever knows that place catches this."""


class WrongSolutionError(RuntimeError):
    """The checker rejected a solution. That is a bug in the solver."""


class ClusterError(OSError):
    """A Dask cluster cannot be used. The message says why."""


class ReplayError(Exception):
    """Bad input or a missing tool. The message names the place and the cause."""
