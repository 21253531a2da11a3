"""Recombination: keep what two solutions agree on, and free what they do not."""

from fzn_engine.arrays import Longs, View, longs
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood
from fzn_engine.randomness import Random
from fzn_engine.search.search import Search


class Crossover(Neighbourhood):
    """If they differ in more than may be freed, it takes a stretch of the differences."""

    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        Neighbourhood.__init__(self, search, variables, randomness)
        self.mate: Longs = longs(0)  # the other solution, by variable
        self.first_part = 0.3

    def meet(self, mate: Longs) -> None:
        self.mate = mate

    def choose(self, count: int) -> None:
        start = self.randomness.below(self.size)
        for i in range(start, start + self.size):
            x = self.variables[i % self.size]
            if self.freed.size < count and self.mate[x >> 1] != self.best_value(x):
                self.free(x)
