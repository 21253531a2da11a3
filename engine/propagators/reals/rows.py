"""Bounds from a linear row with continuous columns. A strict row counts as one that is not."""

from fzn_engine.arrays import View, doubles, longs_of
from fzn_engine.core.constants import LINEAR, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.reals.sides import Sides

INF = 1e999
PAD = 1e-15  # for each term, and a thousand more, as a part of the sizes of them all
LARGEST = 1e100  # with a larger weight, or one smaller than its inverse, a term could be lost


class RealSum(Propagator):
    """`sum(weight * side) <= most`, with positive weights."""

    def __init__(self, sides: Sides, terms: list[int], weights: list[float], most: float) -> None:
        Propagator.__init__(self, sides.because)
        self.priority = LINEAR
        self.explanation_cost = 10 + 4 * len(terms)
        self.sides = sides
        self.terms = longs_of(terms)
        self.weights = doubles(len(terms))
        for i in range(len(terms)):
            self.weights[i] = weights[i]
        self.most = most
        self.endless: int = NONE  # the one term that has no least value

    def _slack(self) -> float:
        """Without the endless term, and never too small."""
        self.endless = NONE
        if self.sides.is_resting:
            return INF
        self.store.work += self.explanation_cost
        slack: float = self.most
        size: float = abs(self.most)
        for i in range(len(self.terms)):
            least = self.sides.least(self.terms[i])
            if least != -INF:
                slack -= self.weights[i] * least
                size += self.weights[i] * abs(least)
            elif self.endless == NONE:
                self.endless = i
            else:
                return INF
        return slack + PAD * (1000 + len(self.terms)) * size

    def propagate(self) -> bool:
        slack = self._slack()
        if slack == INF:
            return True
        if self.endless != NONE:
            return self._limit(self.endless, slack / self.weights[self.endless])
        if slack < 0:
            return self.store.fail(self.id, NONE)
        for i in range(len(self.terms)):
            if not self._limit(i, self.sides.least(self.terms[i]) + slack / self.weights[i]):
                return False
        return True

    def _limit(self, i: int, most: float) -> bool:
        return self.sides.narrow(self.terms[i] ^ 1, -most, self.id, i)

    def explain(self, tag: int, view: View, value: int) -> None:
        for i in range(len(self.terms)):
            if i != tag:
                self.sides.because_of(self.terms[i])

    def is_violated(self) -> bool:
        return self._slack() < 0 and self.endless == NONE


def post_real_sum(
    engine: Engine, sides: Sides, weights: dict[int, float], most: float, condition: int
) -> None:
    """The weights are by column, and of either sign."""
    sizes = [abs(weight) for weight in weights.values()]
    if not sizes or max(sizes) > LARGEST or min(sizes) < 1 / LARGEST or abs(most) > LARGEST:
        return
    terms = [2 * column + (weight < 0) for column, weight in weights.items()]
    propagator = RealSum(sides, terms, sizes, most)
    engine.post(propagator, condition)
    for side in terms:
        engine.watch_lower(sides.views[side], propagator)
