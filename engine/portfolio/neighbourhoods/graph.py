"""Free variables that share constraints."""

from fzn_engine.arrays import View
from fzn_engine.branching.network import Network
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood
from fzn_engine.randomness import Random
from fzn_engine.search.search import Search


class Connected(Neighbourhood):
    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        Neighbourhood.__init__(self, search, variables, randomness)
        self.network: Network | None = None  # it takes time to build, so it comes later

    def choose(self, count: int) -> None:
        self.free(self.any_variable())
        self.spread(count)

    def spread(self, count: int) -> None:
        """From those that are freed to their neighbours."""
        network = self.network
        if network is None:
            return
        for _ in range(20 * count):
            x = self.freed.at[self.randomness.below(self.freed.size)]
            if self.freed.size >= count:
                break
            if network.degree(x):
                use = network.uses.start[x >> 1] + self.randomness.below(network.degree(x))
                start = network.scope_start[network.uses.item[use]]
                length = network.scope_start[network.uses.item[use] + 1] - start
                self.free(network.scopes[start + self.randomness.below(length)])
            self.store.work += 4
