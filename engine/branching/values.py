"""Choosing the value to try first, from the domain of a free variable."""

from fzn_engine.arrays import View
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.core.store import Store
from fzn_engine.randomness import Random
from fzn_engine.search.preferences import Preferences
from fzn_engine.search.stepper import Listener


class ValueChoice(Listener):
    """The least value. Its subclasses choose otherwise."""

    def __init__(self, store: Store) -> None:
        self.store = store

    def pick(self, x: View) -> int:
        return self.store.min(x)

    def nth_value(self, x: View, rank: int) -> int:
        """The value that has `rank` others below it."""
        store = self.store
        value = store.min(x) + rank
        if not store.has_holes(x):
            return value
        table = store.role[x >> 1]
        first = store.values.seek(table, store.min(x))
        store.count_walk(store.values.end[table] - first)
        for slot in range(first, store.values.end[table]):
            if store.values.low[slot] > value:
                break
            if store.bounds[store.values.boolean[slot] ^ 1] == 0:
                value += store.values.high[slot] - store.values.low[slot] + 1
        return value

    def nearest_value(self, x: View, target: int) -> int:
        """Of two that are equally near, the lower."""
        store = self.store
        target = max(store.min(x), min(store.max(x), target))
        above = store.next_value(x, target - 1)
        below = -store.next_value(x ^ 1, -target - 1)
        return below if target - below <= above - target else above


class Greatest(ValueChoice):
    def pick(self, x: View) -> int:
        return self.store.max(x)


class Median(ValueChoice):
    def pick(self, x: View) -> int:
        return self.nth_value(x, (self.store.size(x) - 1) >> 1)


class Middle(ValueChoice):
    def pick(self, x: View) -> int:
        doubled_mean = self.store.min(x) + self.store.max(x)
        below = -self.store.next_value(x ^ 1, -(doubled_mean >> 1) - 1)
        above = self.store.next_value(x, doubled_mean >> 1)
        return below if doubled_mean - 2 * below <= 2 * above - doubled_mean else above


class AnyValue(ValueChoice):
    def __init__(self, store: Store, randomness: Random) -> None:
        ValueChoice.__init__(self, store)
        self.randomness = randomness

    def pick(self, x: View) -> int:
        return self.nth_value(x, self.randomness.below(self.store.size(x)))


class OwnValue(ValueChoice):
    """The one that the variable heuristic prefers."""

    def __init__(self, heuristic: Heuristic) -> None:
        ValueChoice.__init__(self, heuristic.store)
        self.heuristic = heuristic

    def pick(self, x: View) -> int:
        return self.heuristic.value(x)


class FromBest(ValueChoice):
    """The value in the best solution so far, if the domain still has it; else another's choice."""

    def __init__(self, preferences: Preferences, otherwise: ValueChoice) -> None:
        ValueChoice.__init__(self, preferences.store)
        self.preferences = preferences
        self.otherwise = otherwise

    def pick(self, x: View) -> int:
        preferences = self.preferences
        if x >> 1 < len(preferences.best) and self.store.contains(x, preferences.best[x >> 1]):
            return preferences.best[x >> 1]
        return self.otherwise.pick(x)
