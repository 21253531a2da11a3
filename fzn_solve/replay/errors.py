"""The replay's own error."""


class ReplayError(Exception):
    """Bad input or a missing tool. The message names the place and the cause."""
