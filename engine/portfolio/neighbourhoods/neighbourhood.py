"""What all kinds share, and the simplest: free variables at random."""

from fzn_engine.arrays import Literal, View, flags, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.pins import pin_view
from fzn_engine.randomness import Random
from fzn_engine.search.search import Search
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack


class Neighbourhood:
    """The solution that it is around is the best of its search's preferences."""

    def __init__(self, search: Search, variables: list[View], randomness: Random) -> None:
        self.search = search
        self.store = search.store
        self.randomness = randomness
        self.variables = longs_of(variables)
        self.size = len(variables)
        self.order = longs_of(variables)
        self.is_member = flags(search.store.variable_count)
        x: View
        for x in variables:
            self.is_member[x >> 1] = True
        self.freed = SparseSet(2 * search.store.variable_count)
        self.name = ""
        self.first_part = 0.15  # of the variables, to be freed
        # Triples of the model's variables, `start + duration <= start`, that are to be kept too.
        self.precedences = Stack()
        self.needs_folding = False  # since it has such

    def choose(self, count: int) -> None:
        """Free about so many variables. Any that are missing are then taken at random."""

    def free(self, x: View) -> None:
        if self.is_member[x >> 1]:
            self.freed.add(x)

    def best_value(self, x: View) -> int:
        return self.search.preferences.best[x >> 1]

    def any_variable(self) -> View:
        return self.variables[self.randomness.below(self.size)]

    def draw(self, part: float) -> None:
        self.freed.clear()
        count: int = min(self.size, max(2, int(part * self.size + 0.5)))
        self.choose(count)
        for i in range(self.size):
            j = i + self.randomness.below(self.size - i)
            self.order[i], self.order[j] = self.order[j], self.order[i]
            if self.freed.size < count:
                self.free(self.order[i])
        self.store.work += 5000 + 4 * self.size

    def change(self) -> Literal:
        """A literal that takes one freed variable from its value."""
        store = self.store
        x = self.freed.at[self.randomness.below(self.freed.size)]
        for _ in range(self.freed.size if store.max(x) - store.min(x) <= 1 else 0):
            if self.best_value(x) == store.max(x):  # most Booleans are false, and mean little
                break
            x = self.freed.at[self.randomness.below(self.freed.size)]
        value = self.best_value(x)
        if store.slot_of(x, value) != NONE:
            return store.negation(store.equals(x, value))
        if value < store.max(x) and (value == store.min(x) or self.randomness.below(2)):
            return store.literal(x, value + 1)
        return store.at_most(x, value - 1)

    def keep_the_rest(self) -> None:
        """Add the assumptions for the next run."""
        for i in range(self.size):
            x = self.order[i]
            if not self.freed.has(x):
                pin_view(self.search, x, self.best_value(x))
