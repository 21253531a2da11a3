"""The arguments of a run: how it branches, and when it stops."""

from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import BEST_VALUES
from fzn_engine.search.glue_trend import GlueTrend
from fzn_engine.search.stepper import Listener


class Policy:
    def __init__(
        self,
        brancher: Brancher,
        listeners: list[Listener],
        aim: int = BEST_VALUES,
        trend: GlueTrend | None = None,
    ) -> None:
        self.brancher = brancher
        self.listeners = listeners  # the heuristics that hear of each step
        self.aim = aim  # the values that it heads for
        self.trend = trend  # if given, it calls for restarts within the run


class StopCondition:
    """A run that learns stops at a better solution in any case. A dive stops at a failure too."""

    def __init__(
        self, failures: int, work: int, at_solution: bool = False, is_dive: bool = False
    ) -> None:
        self.failures = failures
        self.work = work
        self.at_solution = at_solution
        self.is_dive = is_dive
