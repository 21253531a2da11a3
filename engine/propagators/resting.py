"""The base of a propagator that the constraint is complete without."""

from fzn_engine.core.constants import SLOW
from fzn_engine.core.premises import Premises
from fzn_engine.core.propagator import Propagator


class Resting(Propagator):
    """It runs after all others, and skips ever more calls while it finds nothing that they miss."""

    def __init__(self, because: Premises, most_rest: int) -> None:
        Propagator.__init__(self, because)
        self.priority = SLOW
        self.most_rest = most_rest
        self.rest = 0  # how many calls it skips after one that finds nothing
        self.rest_left = 0

    def check(self) -> bool:
        """In place of `propagate`. It counts its own work."""
        raise NotImplementedError

    def propagate(self) -> bool:
        if self.rest_left and self.store.level:
            self.rest_left -= 1
            return True
        events = self.store.event_count
        consistent = self.check()
        if consistent and self.store.event_count == events:
            self.rest = min(self.rest + 1, self.most_rest)
            self.rest_left = self.rest
        else:
            self.rest >>= 1
        return consistent
