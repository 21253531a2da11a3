"""Empty some bins. Only the bins of the other items are kept."""

from fzn_engine.arrays import View
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood
from fzn_engine.randomness import Random
from fzn_engine.search.search import Search


class Bins(Neighbourhood):
    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        Neighbourhood.__init__(self, search, variables, randomness)
        self.name = "bins"

    def choose(self, count: int) -> None:
        for _ in range(count):
            number = self.best_value(self.any_variable())
            self.store.work += self.size >> 1
            for i in range(self.size):
                if self.freed.size < count and self.best_value(self.variables[i]) == number:
                    self.free(self.variables[i])
            if self.freed.size >= count:
                return
