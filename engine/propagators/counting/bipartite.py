"""A matching of variables to values, each of which has a capacity, and why none exists."""

from itertools import accumulate

from fzn_engine.arrays import View, longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.core.engine import Engine
from fzn_engine.stack import Stack


class BipartiteMatching:
    """Values go by their numbers. It survives backtracking, which only adds values and capacity."""

    def __init__(self, engine: Engine, xs: list[View]) -> None:
        self.store = engine.store
        self.because = engine.because
        self.size = len(xs)
        self.xs = longs_of(xs)
        domains = [engine.store.domain(x) for x in xs]
        values = sorted(set().union(*domains))
        numbers = {value: number for number, value in enumerate(values)}
        self.values = longs_of(values)
        # Variable i's values are `options[first_option[i]:first_option[i + 1]]`.
        self.options = longs_of([numbers[value] for domain in domains for value in domain])
        self.first_option = longs_of([0, *accumulate(map(len, domains))])

        self.capacity = longs(len(values), 1)
        self.taken = longs(len(values))
        self.value_of = longs(len(xs), NONE)
        self.holder_of = longs(len(values), NONE)  # the first of a chain
        self.next_holder = longs(len(xs), NONE)
        # A search has reached these variables, which are all that hold the stamped values.
        self.reached = Stack()
        self.came_from = longs(len(xs))
        self.stamps = longs(len(values))
        self.stamp = 0

    def has(self, i: int, value: int) -> bool:
        return self.store.contains(self.xs[i], self.values[value])

    def drop_stale(self) -> None:
        self.store.spend(2 * self.size)
        for i in range(self.size):
            value = self.value_of[i]
            is_crowded = value != NONE and self.taken[value] > self.capacity[value]
            if is_crowded or (value != NONE and not self.has(i, value)):
                self._move(i, NONE)

    def match_all(self) -> bool:
        """If that fails, the reached variables are more than their values have capacity for."""
        self.drop_stale()
        for i in range(self.size):
            if self.value_of[i] == NONE:
                self.begin_search()
                if not self.augment(i):
                    return False
        return True

    def match_most(self, enough: int) -> int:
        """Return its size. If too small, the reached are all that the unmatched compete with."""
        self.drop_stale()
        matched: int = 0
        for i in range(self.size):
            matched += 1 if self.value_of[i] != NONE else 0
        while matched < enough and self._augment_once():
            matched += 1
        return matched

    def _augment_once(self) -> bool:
        self.begin_search()
        for i in range(self.size):
            if self.value_of[i] == NONE and self.augment(i):
                return True
        return False

    def claim(self, i: int) -> bool:
        """Reach all of a variable's values, unless one of them has been reached before."""
        self.store.spend(self.first_option[i + 1] - self.first_option[i])
        for option in range(self.first_option[i], self.first_option[i + 1]):
            if self.is_reached(self.options[option]) and self.has(i, self.options[option]):
                return False
        for option in range(self.first_option[i], self.first_option[i + 1]):
            if self.has(i, self.options[option]):
                self.stamps[self.options[option]] = self.stamp
        return True

    def begin_search(self) -> None:
        self.stamp += 1
        self.reached.size = 0

    def is_reached(self, value: int) -> bool:
        return self.stamps[value] == self.stamp

    def reach(self, value: int, coming_from: int) -> None:
        self.stamps[value] = self.stamp
        holder = self.holder_of[value]
        while holder != NONE:
            self.came_from[holder] = coming_from
            self.reached.push(holder)
            holder = self.next_holder[holder]

    def augment(self, root: int) -> bool:
        """Search breadth first for a value with room, and shift the holders along the path."""
        k = self.reached.size
        self.reached.push(root)
        while k < self.reached.size:
            i = self.reached.at[k]
            k += 1
            self.store.spend(self.first_option[i + 1] - self.first_option[i])
            for option in range(self.first_option[i], self.first_option[i + 1]):
                value = self.options[option]
                if self.is_reached(value) or not self.has(i, value):
                    continue
                if self.taken[value] < self.capacity[value]:
                    self._shift(i, value)
                    return True
                self.reach(value, i)
        return False

    def _shift(self, i: int, value: int) -> None:
        while value != NONE:
            released = self.value_of[i]
            self._move(i, value)
            value = released
            i = self.came_from[i]

    def _move(self, i: int, value: int) -> None:
        if self.value_of[i] != NONE:
            self._unchain(i, self.value_of[i])
        self.value_of[i] = value
        if value != NONE:
            self.next_holder[i] = self.holder_of[value]
            self.holder_of[value] = i
            self.taken[value] += 1

    def _unchain(self, i: int, value: int) -> None:
        self.taken[value] -= 1
        holder = self.holder_of[value]
        if holder == i:
            self.holder_of[value] = self.next_holder[i]
            return
        while self.next_holder[holder] != i:
            holder = self.next_holder[holder]
        self.next_holder[holder] = self.next_holder[i]

    def explain_reached(self) -> None:
        """The reached variables have no values but the reached ones."""
        for k in range(self.reached.size):
            self.explain_domain(self.reached.at[k])

    def explain_domain(self, i: int) -> None:
        store = self.store
        x = self.xs[i]
        below = store.root_bounds[x] - 1
        store.spend(self.first_option[i + 1] - self.first_option[i])
        for option in range(self.first_option[i], self.first_option[i + 1]):
            value = self.values[self.options[option]]
            if self.is_reached(self.options[option]):
                continue
            if value < store.min(x):
                below = value
            elif value > store.max(x):
                self.because.at_most(x, value - 1)
                break
            else:
                self.because.not_equal(x, value)
        self.because.at_least(x, below + 1)
