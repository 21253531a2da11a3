"""Value choices that try each value at the node, and pick by what happens."""

from math import inf

from fzn_engine.arrays import Bytes, View, longs
from fzn_engine.branching.changes import Changes
from fzn_engine.branching.values import ValueChoice
from fzn_engine.search.stepper import Stepper
from fzn_engine.sparse_set import SparseSet

# Of a larger domain, this many evenly spaced values are tried.
MOST_TRIES = 128


class Lookahead(ValueChoice):
    """Picks the value of least cost, and of those the least."""

    def __init__(self, stepper: Stepper) -> None:
        ValueChoice.__init__(self, stepper.store)
        self.stepper = stepper

    def prepare(self) -> None:
        """Called before each try."""

    def cost(self, x: View, consistent: bool) -> float:
        """Called after each try has propagated."""
        raise NotImplementedError

    def pick(self, x: View) -> int:
        store = self.store
        level = store.level
        size = store.size(x)
        tries = min(size, MOST_TRIES)
        best = store.min(x)
        best_cost: float = inf
        for k in range(tries):
            rank = size - 1 if k == tries - 1 else k * ((size - 1) // (tries - 1))
            value = self.nth_value(x, rank)
            self.prepare()
            cost = self.cost(x, self.stepper.peek(x, value))
            self.stepper.undo(level)
            if cost < best_cost:
                best = value
                best_cost = cost
        return best


class BestBound(Lookahead):
    """The value that leaves the best optimistic bound on the objective."""

    def cost(self, x: View, consistent: bool) -> float:
        return self.stepper.optimistic_move if consistent else inf


class Conflicts(Lookahead):
    """A value's conflicts are the values that it removes from other variables; all, if it fails."""

    def __init__(self, stepper: Stepper, is_counted: Bytes, fewest: bool) -> None:
        Lookahead.__init__(self, stepper)
        self.is_counted = is_counted  # by variable
        self.sign: float = 1.0 if fewest else -1.0
        self.changes = Changes(stepper.engine)
        self.sizes = longs(stepper.store.variable_count)

    def prepare(self) -> None:
        changed: SparseSet = self.changes.collect()
        for i in range(changed.size):
            self.sizes[changed.at[i] >> 1] = self.store.size(changed.at[i])

    def cost(self, x: View, consistent: bool) -> float:
        if not consistent:
            return self.sign * inf
        removed = 0.0
        changed: SparseSet = self.changes.collect()
        for i in range(changed.size):
            y = changed.at[i]
            if y != x and y >> 1 < len(self.is_counted) and self.is_counted[y >> 1]:
                removed += self.sizes[y >> 1] - self.store.size(y)
        return self.sign * removed
