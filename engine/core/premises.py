"""Where an explanation is written: a list of facts that were true before the one they force."""

from fzn_engine.arrays import Literal, View, grown, ints, longs
from fzn_engine.core.constants import FOREVER, NONE, VIEW_MASK
from fzn_engine.core.store import Store


class Premises:
    """A lazy explanation speaks of the domains as they were at `moment`, the explained event.

    Facts that hold at the root are left out.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.wanted = True  # False if the search never asks why, so none need be recorded
        self.moment = FOREVER
        self.count = 0
        self.views = ints(64)
        self.values = longs(64)

    def min(self, x: View) -> int:
        return self.store.bound_before(x, self.moment)

    def max(self, x: View) -> int:
        return -self.store.bound_before(x ^ 1, self.moment)

    def held(self, literal: Literal) -> bool:
        return self.min(literal & VIEW_MASK) >= self.store.value_of(literal)

    def denied(self, literal: Literal) -> bool:
        return self.max(literal & VIEW_MASK) < self.store.value_of(literal)

    def was_removed(self, x: View, value: int) -> bool:
        """Whether the value's Boolean was false."""
        slot = self.store.slot_of(x, value)
        return slot != NONE and self.max(self.store.values.boolean[slot]) == 0

    def at_least(self, view: View, value: int) -> None:
        if value <= self.store.root_bounds[view]:
            return
        if self.count == len(self.views):
            self._grow()
        self.views[self.count] = view
        self.values[self.count] = value
        self.count += 1

    def _grow(self) -> None:
        self.views = grown(self.views, 0)
        self.values = grown(self.values, 0)

    def at_most(self, x: View, value: int) -> None:
        self.at_least(x ^ 1, -value)

    def true(self, literal: Literal) -> None:
        self.at_least(literal & VIEW_MASK, self.store.value_of(literal))

    def false(self, literal: Literal) -> None:
        self.at_least((literal & VIEW_MASK) ^ 1, 1 - self.store.value_of(literal))

    def lower_bound(self, x: View) -> None:
        self.at_least(x, self.min(x))

    def both_bounds(self, x: View) -> None:
        self.lower_bound(x)
        self.lower_bound(x ^ 1)

    def equal(self, x: View, value: int) -> None:
        slot = self.store.slot_of(x, value)
        inner = self.store.root_bounds[x] < value < -self.store.root_bounds[x ^ 1]
        if inner and slot != NONE and self.min(self.store.values.boolean[slot]) == 1:
            self.at_least(self.store.values.boolean[slot], 1)
        else:
            self.at_least(x, value)
            self.at_most(x, value)

    def not_equal(self, x: View, value: int) -> None:
        if value <= self.store.root_bounds[x]:
            self.at_least(x, value + 1)
        elif value >= -self.store.root_bounds[x ^ 1]:
            self.at_most(x, value - 1)
        elif self.was_removed(x, value):
            self.at_most(self.store.values.boolean[self.store.slot_of(x, value)], 0)
        elif self.min(x) > value:
            self.at_least(x, value + 1)
        else:
            self.at_most(x, value - 1)

    def holes(self, x: View, low: int, high: int) -> None:
        """Each value in `low..high` that had been removed from `x`, was."""
        if x & 1:
            self.holes(x ^ 1, -high, -low)
            return
        table = self.store.role[x >> 1]
        if table <= 0:
            return
        values = self.store.values
        slot = first = values.seek(table, low)
        while slot < values.end[table] and values.low[slot] <= high:
            if self.max(values.boolean[slot]) == 0:
                self.at_most(values.boolean[slot], 0)
            slot += 1
        self.store.count_walk(slot - first)

    def domain(self, x: View) -> None:
        """`x` had no values but those that it had."""
        low = self.min(x)
        high = self.max(x)
        if low == high:
            self.equal(x, low)
        else:
            self.both_bounds(x)
            self.holes(x, low, high)

    def record(self) -> int:
        """Keep the premises written so far until backtracking, and return the tag that finds them.

        This is for a propagator that would have to redo much work to explain itself later.
        """
        count = self.count
        self.count = 0
        if not self.wanted:
            return 0
        recorded = self.store.recorded
        tag = recorded.reserve(2 * count + 1)
        recorded.at[tag] = count
        for i in range(count):
            recorded.at[tag + 2 * i + 1] = self.views[i]
            recorded.at[tag + 2 * i + 2] = self.values[i]
        return tag

    def note(self, first: int, second: int) -> int:
        """Keep two words until backtracking, for a lazy explanation that a tag is too small for.

        They are at `store.recorded.at[tag]` and the place after it.
        """
        if not self.wanted:
            return 0
        tag = self.store.recorded.reserve(2)
        self.store.recorded.at[tag] = first
        self.store.recorded.at[tag + 1] = second
        return tag

    def recall(self, tag: int) -> None:
        recorded = self.store.recorded
        for i in range(recorded.at[tag]):
            self.at_least(recorded.at[tag + 2 * i + 1], recorded.at[tag + 2 * i + 2])
