"""One solve: its options, limits, signals, workers and result."""

from enum import Enum

NOT_ADDED_UP = ("variables", "propagators", "peakDepth")  # of the statistics of several searches


class Status(Enum):
    OPTIMAL = "optimal"  # the best solution is proved best
    ALL_SOLUTIONS = "all solutions"  # there are no more than those given
    SATISFIED = "satisfied"  # there is a solution, and the search stopped before its end
    UNSATISFIABLE = "unsatisfiable"
    UNBOUNDED = "unbounded"
    UNKNOWN = "unknown"  # the search stopped before it found a solution
