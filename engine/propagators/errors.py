"""The error for arguments that have the right types, but make no constraint."""


class MalformedConstraint(ValueError):
    """The message says what was found and what was expected."""

    origin = 0  # the constraint of the input, which posting fills in
