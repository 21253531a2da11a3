"""What a heuristic offers: a score for each free variable, larger being better."""

from fzn_engine.arrays import Literal, Longs, View
from fzn_engine.core.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.search.stepper import Listener, Stepper
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack


class Heuristic(Listener):
    def __init__(self, stepper: Stepper, randomness: Random) -> None:
        self.stepper = stepper
        self.store = stepper.store
        self.randomness = randomness
        self.random_ties = True  # or else the earliest variable wins
        # A local score changes only with the variable's own domain, or with a call of `touch`.
        # That lets a selection keep the variables ranked, and not look at them all.
        self.is_local = True
        self.rankings: list[SparseSet] = []  # for each, the variables that it must look at again
        self.breaks_ties = False  # it wants `break_tie` to be called
        self.doomed: Literal = NONE  # a decision that `break_tie` saw fail

    def refresh(self) -> None:
        """Bring the scores up to date with the domains."""

    def survey(self, free: Longs, count: int) -> None:
        """For a score that is not local: look over the free candidates before they are scored."""

    def score(self, x: View) -> float:
        raise NotImplementedError

    def break_tie(self, tied: Stack) -> View:
        raise NotImplementedError

    def value(self, x: View) -> int:
        """The value that this heuristic would try first."""
        return self.store.min(x)

    def touch(self, x: View) -> None:
        stale: SparseSet
        for stale in self.rankings:
            if x < len(stale.place):
                stale.add(x & ~1)
