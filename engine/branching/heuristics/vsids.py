"""Conflict activity: branch on the variable that recent conflicts have met most.

The decision is `x >= pivot` or its opposite, with the pivot that a conflict last used on `x`.
"""

from fzn_engine.arrays import Literal, View, grown, ints, longs
from fzn_engine.branching.heap import ActivityHeap
from fzn_engine.core.constants import NONE
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.preferences import Preferences
from fzn_engine.search.stepper import Stepper

DECAY = 0.95


class Vsids(Brancher):
    """Gives up when no pivot is undecided, and leaves the rest to the next brancher."""

    def __init__(self, stepper: Stepper, preferences: Preferences) -> None:
        Brancher.__init__(self, stepper)
        self.analysis = stepper.analysis
        self.preferences = preferences
        self.may_resume = True
        self.increment = 1.0
        self.conflicts = 0
        self.heeds_integers = True
        # By variable. One enters the heap when a conflict first meets it.
        self.heap = ActivityHeap()
        self.pivot = longs(64)
        self.bumped_at = longs(64)
        # With its pivot decided it leaves the heap for a chain, until that level is undone.
        self.next_parked = ints(64)  # 0 if it is not parked, NONE at the end of a chain
        self.parked = ints(64)  # by level; 0 if empty

    def on_conflict(self) -> None:
        store = self.store
        involved = self.analysis.involved
        self.conflicts += 1
        if store.variable_count > len(self.pivot):
            self._grow(store.variable_count)
        store.work += 3 * involved.size
        for i in range(involved.size):
            view = store.event_view[involved.at[i]]
            needed = self.analysis.needed[involved.at[i]]
            if self.heeds_integers or store.root_bounds[view] + store.root_bounds[view ^ 1] == -1:
                self._bump(view >> 1, 1 - needed if view & 1 else needed)
        self.increment /= DECAY
        if self.increment > 1e100:
            self.heap.scale(1e-100)
            self.increment *= 1e-100

    def _bump(self, variable: int, pivot: int) -> None:
        self.pivot[variable] = pivot
        if self.bumped_at[variable] != self.conflicts:
            self.bumped_at[variable] = self.conflicts
            self.heap.activity[variable] += self.increment
            if not self.next_parked[variable]:
                self.heap.promote(variable)

    def _grow(self, count: int) -> None:
        self.pivot = grown(self.pivot, count)
        self.bumped_at = grown(self.bumped_at, count)
        self.next_parked = grown(self.next_parked, count)
        self.heap.grow(count)

    def on_backtrack(self, level: int) -> None:
        store = self.store
        for event in range(store.level_events.at[level], store.event_count):
            x = store.event_view[event] & ~1
            if store.bounds[x] == -store.bounds[x ^ 1]:
                self.preferences.save(x, store.bounds[x])
        for undone in range(level + 1, min(store.level + 1, len(self.parked))):
            variable = self.parked[undone]
            self.parked[undone] = 0
            while variable > 0:
                self.heap.promote(variable)
                following = self.next_parked[variable]
                self.next_parked[variable] = 0
                variable = following

    def decide(self) -> Literal:
        store = self.store
        while self.heap.size:
            x: View = 2 * self.heap.items[1]
            pivot = self.pivot[x >> 1]
            store.work += 8
            if store.bounds[x] >= pivot:
                self._park(self.heap.pop(), x, pivot)
            elif -store.bounds[x ^ 1] < pivot:
                self._park(self.heap.pop(), x ^ 1, 1 - pivot)
            else:
                self.variable = x
                return self.preferences.side(x, pivot)
        return NONE

    def _park(self, variable: int, view: View, value: int) -> None:
        store = self.store
        if store.root_bounds[view] >= value:
            return
        level = store.event_level[store.event_of(view, value)]
        if level >= len(self.parked):
            self.parked = grown(self.parked, level + 1)
        self.next_parked[variable] = self.parked[level] if self.parked[level] else NONE
        self.parked[level] = variable
