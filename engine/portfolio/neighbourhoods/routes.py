"""Free paths of a circuit. Only the other successors are kept, so all times and loads may move."""

from fzn_engine.arrays import View, longs_of
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood
from fzn_engine.randomness import Random
from fzn_engine.search.search import Search


class Routes(Neighbourhood):
    """One long path is a whole route or two; many short ones let their nodes change places."""

    def __init__(
        self, search: Search, successors: list[View], first: int, randomness: Random
    ) -> None:
        Neighbourhood.__init__(self, search, list(dict.fromkeys(successors)), randomness)
        self.successors = longs_of(successors)
        self.first = first

    def choose(self, count: int) -> None:
        paths = 1 + self.randomness.below(3 if self.randomness.below(2) else 1 + count // 2)
        for _ in range(paths):
            node = self.randomness.below(len(self.successors))
            for _step in range(count // paths):
                self.free(self.successors[node])
                node = self.best_value(self.successors[node]) - self.first
