"""The tags of `Equating`: which way an inference went, and whether it was a bound or a hole."""

FORWARD = 0
BACKWARD = 1
HOLE = 2
