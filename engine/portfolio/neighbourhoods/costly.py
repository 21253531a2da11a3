"""Let objective-based search choose what to free."""

from fzn_engine.arrays import View, doubles
from fzn_engine.branching.heuristics.objective import ObjectiveBased
from fzn_engine.portfolio.neighbourhoods.graph import Connected
from fzn_engine.randomness import Random
from fzn_engine.search.search import Search

RIVALS = 4


class Costly(Connected):
    """Variables whose kept values have raised the objective's bound most, and their neighbours.

    A round on the main engine pins the values one by one in a random order,
    so a delta is what a value costs on average.
    """

    def __init__(
        self, search: Search, variables: list[View], randomness: Random, deltas: ObjectiveBased
    ) -> None:
        Connected.__init__(self, search, variables, randomness)
        self.deltas = deltas
        self.regrets = doubles(search.store.variable_count)  # what the linear program says

    def choose(self, count: int) -> None:
        """A costly value can only change if others make room, so the rest go to those."""
        seeds = 1 + self.randomness.below(count if self.randomness.below(2) else min(3, count))
        for _ in range(seeds):
            self.free(self._costliest_of_some(RIVALS * (1 + count // (4 * seeds))))
        self.spread(count)

    def _costliest_of_some(self, rivals: int) -> View:
        chosen = self.any_variable()
        for _ in range(rivals):
            x = self.any_variable()
            if not self.freed.has(x) and self._cost(x) > self._cost(chosen):
                chosen = x
        return chosen

    def _cost(self, x: View) -> float:
        return self.deltas.optimistic[x >> 1] + self.regrets[x >> 1]
