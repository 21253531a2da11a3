"""Larger steps on the objective, for a search whose solutions improve only a little at a time."""

from fzn_engine.core.constants import NONE
from fzn_engine.search.constants import FOUND
from fzn_engine.search.search import Search

AIMING_FAILURES = 100  # a step that costs more than this is given up


class Stride:
    """After `patience` solutions in a row, each run assumes twice the last improvement."""

    def __init__(self, search: Search, patience: int) -> None:
        self.search = search
        self.patience = patience
        self.streak = 0
        self.step = 0
        self.cutoff_before = 0

    def aim(self, failures: int) -> int:
        """Add the assumption for the next run, if any. Return how many failures it may take."""
        search, stepper = self.search, self.search.stepper
        self.cutoff_before = stepper.cutoff
        if stepper.objective == NONE:
            return failures
        self.step = min(self.step, (stepper.cutoff - search.store.min(stepper.objective)) // 2)
        if self.step <= 0:
            return failures
        search.assumptions.push(search.store.at_most(stepper.objective, stepper.cutoff - self.step))
        return min(failures, AIMING_FAILURES)

    def note(self, outcome: int) -> None:
        if outcome != FOUND:
            self.streak = 0
            self.step //= 4
            return
        self.streak += 1
        if self.streak >= self.patience or self.step > 0:
            self.step = 2 * (self.cutoff_before - self.search.stepper.cutoff) - 1
