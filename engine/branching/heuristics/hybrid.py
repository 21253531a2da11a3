"""A blend of any two heuristics' scores."""

from math import inf

from fzn_engine.arrays import Longs, View, doubles
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.stack import Stack


class Hybrid(Heuristic):
    """`alpha * first + (1 - alpha) * second`, each scaled to 0..1 over the free candidates.

    The value and the ties are the first's. The two halves listen to the search by themselves.
    """

    def __init__(self, first: Heuristic, second: Heuristic, alpha: float) -> None:
        Heuristic.__init__(self, first.stepper, first.randomness)
        self.first = first
        self.second = second
        self.alpha = alpha
        self.is_local = False
        self.random_ties = first.random_ties
        self.breaks_ties = first.breaks_ties
        self.scores = doubles(first.store.variable_count)
        self.raw = doubles(first.store.variable_count)

    def refresh(self) -> None:
        self.first.refresh()
        self.second.refresh()

    def survey(self, free: Longs, count: int) -> None:
        self.store.work += 3 * count
        for i in range(count):
            self.scores[free[i] >> 1] = 0.0
        self._add_scaled(self.first, self.alpha, free, count)
        self._add_scaled(self.second, 1 - self.alpha, free, count)

    def _add_scaled(self, half: Heuristic, weight: float, free: Longs, count: int) -> None:
        least: float = inf
        greatest = -least
        for i in range(count):
            self.raw[i] = half.score(free[i])
            least = min(least, self.raw[i])
            greatest = max(greatest, self.raw[i])
        if weight == 1:
            # Scaling would keep the order, but rounding could make a tie where there was none.
            least, greatest = 0.0, 1.0
        if greatest > least:
            factor = weight / (greatest - least)
            for i in range(count):
                self.scores[free[i] >> 1] += factor * (self.raw[i] - least)

    def score(self, x: View) -> float:
        return self.scores[x >> 1]

    def break_tie(self, tied: Stack) -> View:
        x = self.first.break_tie(tied)
        self.doomed, self.first.doomed = self.first.doomed, self.doomed
        return x

    def value(self, x: View) -> int:
        return self.first.value(x)
