"""Orders that look only at a variable's present domain. The earliest variable wins a tie."""

from fzn_engine.arrays import View
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.randomness import Random
from fzn_engine.search.stepper import Stepper


class SmallestDomain(Heuristic):
    def __init__(self, stepper: Stepper, randomness: Random) -> None:
        Heuristic.__init__(self, stepper, randomness)
        self.random_ties = False

    def score(self, x: View) -> float:
        return -self.store.size(x)


class LargestDomain(SmallestDomain):
    def score(self, x: View) -> float:
        return self.store.size(x)


class SmallestMinimum(SmallestDomain):
    def score(self, x: View) -> float:
        return -self.store.bounds[x]


class LargestMaximum(SmallestDomain):
    def score(self, x: View) -> float:
        return -self.store.bounds[x ^ 1]


class SmallestMaximum(SmallestDomain):
    def score(self, x: View) -> float:
        return self.store.bounds[x ^ 1]


class LargestMinimum(SmallestDomain):
    def score(self, x: View) -> float:
        return self.store.bounds[x]


class LargestRegret(SmallestDomain):
    """The gap between the two least values."""

    def score(self, x: View) -> float:
        return self.store.next_value(x, self.store.bounds[x]) - self.store.bounds[x]
