"""Ways to choose the variables that a neighbourhood frees. The others keep their best values."""

import numpy as np

from fzn_engine.arrays import View, flags, longs_of
from fzn_engine.branching.heuristics.objective import ObjectiveBased
from fzn_engine.branching.network import Network
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.search.randomness import Random
from fzn_engine.search.search import Search
from fzn_engine.stack import Stack


class Neighbourhood:
    """Frees variables at random. Its subclasses choose otherwise."""

    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        self.search = search
        self.store: Store = search.store
        self.randomness = randomness
        self.variables = longs_of(variables)
        self.size = len(variables)
        self.order = longs_of(variables)
        self.is_member = flags(search.store.variable_count)
        for x in variables:
            self.is_member[x >> 1] = True
        self.is_freed = flags(search.store.variable_count)
        self.freed = Stack()
        self.name = "random"
        self.part = 0.15  # of the variables, to be freed

    def choose(self, count: int) -> None:
        """Free about so many variables. Any that are missing are then taken at random."""

    def free(self, x: View) -> None:
        if self.is_member[x >> 1] and not self.is_freed[x >> 1]:
            self.is_freed[x >> 1] = True
            self.freed.push(x)

    def assume(self) -> None:
        """Draw a neighbourhood, and add the assumptions that keep the rest in place."""
        count: int = min(self.size, max(2, int(self.part * self.size + 0.5)))
        self.choose(count)
        for i in range(self.size):
            j = i + self.randomness.below(self.size - i)
            self.order[i], self.order[j] = self.order[j], self.order[i]
            x = self.order[i]
            if self.freed.size < count:
                self.free(x)
            elif not self.is_freed[x >> 1]:
                self.keep(x, self.search.preferences.best[x >> 1])
        while self.freed.size:
            self.is_freed[self.freed.pop() >> 1] = False
        self.store.work += 5000 + 4 * self.size

    def keep(self, x: View, value: int) -> None:
        store = self.store
        if store.slot_of(x, value) != NONE:
            self.search.assumptions.push(store.equals(x, value))
        else:  # two bounds say the same, and make no new Boolean
            self.search.assumptions.push(store.at_most(x, value))
            self.search.assumptions.push(store.literal(x, value))


class Stretches(Neighbourhood):
    """Variables that stand together in the model's arrays: rows, days, machines."""

    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        Neighbourhood.__init__(self, search, variables, randomness)
        self.name = "stretches"

    def choose(self, count: int) -> None:
        stretches = 1 + self.randomness.below(3)
        for _ in range(stretches):
            start = self.randomness.below(self.size)
            for i in range(start, start + count // stretches):
                self.free(self.variables[i % self.size])


class AlikeValues(Stretches):
    """Variables whose best values are the same or near: the items of a bin, a window of time."""

    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        Stretches.__init__(self, search, variables, randomness)
        self.name = "values"

    def choose(self, count: int) -> None:
        shuffled = np.asarray(self.order)
        values = np.asarray(self.search.preferences.best)[shuffled >> 1]
        self.variables = longs_of(shuffled[np.argsort(values, kind="stable")])
        Stretches.choose(self, count)


class Connected(Neighbourhood):
    """Variables that share constraints, grown from a random one."""

    def __init__(
        self, search: Search, variables: list[View], randomness: Random, network: Network
    ) -> None:
        Neighbourhood.__init__(self, search, variables, randomness)
        self.name = "graph"
        self.network = network

    def choose(self, count: int) -> None:
        network = self.network
        self.free(self.variables[self.randomness.below(self.size)])
        for _ in range(20 * count):
            x = self.freed.at[self.randomness.below(self.freed.size)]
            if self.freed.size >= count:
                break
            if network.degree(x):
                use = network.use_start[x >> 1] + self.randomness.below(network.degree(x))
                start = network.scope_start[network.uses[use]]
                length = network.scope_start[network.uses[use] + 1] - start
                self.free(network.scopes[start + self.randomness.below(length)])
            self.store.work += 4


class Costly(Neighbourhood):
    """Variables whose decisions have raised the objective's optimistic bound most."""

    def __init__(
        self, search: Search, variables: list[View], randomness: Random, deltas: ObjectiveBased
    ) -> None:
        Neighbourhood.__init__(self, search, variables, randomness)
        self.name = "objective"
        self.deltas = deltas

    def choose(self, count: int) -> None:
        """Each is the costliest of a few, so that no two neighbourhoods are the same."""
        moves = self.deltas.optimistic
        for _ in range(count):
            chosen = self.variables[self.randomness.below(self.size)]
            for _rival in range(3):
                x = self.variables[self.randomness.below(self.size)]
                if not self.is_freed[x >> 1] and moves[x >> 1] > moves[chosen >> 1]:
                    chosen = x
            self.free(chosen)
