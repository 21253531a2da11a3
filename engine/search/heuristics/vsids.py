"""Conflict activity: branch on the bound that recent conflicts have met most.

An integer's range is cut into buckets, and each bucket is an *atom* with an activity of its own.
An atom stands for `x >= pivot`, with the pivot that a conflict last used in that bucket.
"""

from engine.core.analysis import Analysis
from engine.core.arrays import Literal, View, flags, grown, ints, longs
from engine.core.constants import NONE
from engine.knobs import K
from engine.search.brancher import Brancher
from engine.search.heap import ActivityHeap
from engine.search.preferences import Preferences
from engine.search.stepper import Stepper

BUCKETS = 0 + K("BUCKETS", 64)
DECAY = 0.0 + K("DECAY", 0.95)


class Vsids(Brancher):
    """Gives up when no atom is undecided, and leaves the rest to the next brancher."""

    def __init__(self, stepper: Stepper, preferences: Preferences) -> None:
        Brancher.__init__(self, stepper)
        self.analysis: Analysis = stepper.analysis
        self.preferences = preferences
        self.increment = 1.0
        self.decay = DECAY
        self.buckets = BUCKETS
        self.heap = ActivityHeap()
        # By variable. Atoms are made when a conflict first meets the variable.
        self.first_atom = ints(64)
        self.base = longs(64)
        self.shift = flags(64)
        # By atom.
        self.atom_variable = ints(64)
        self.pivot = longs(64)
        self.bumped_at = longs(64)
        self.conflicts = 0
        # A decided atom leaves the heap for a chain, until the level that decided it is undone.
        self.next_parked = ints(64)  # 0 if it is not parked, NONE at the end of a chain
        self.parked = ints(64)  # by level; 0 if empty

    def on_conflict(self) -> None:
        store = self.store
        involved = self.analysis.involved
        self.conflicts += 1
        store.work += 3 * involved.size
        for i in range(involved.size):
            view = store.event_view[involved.at[i]]
            needed = self.analysis.needed[involved.at[i]]
            self.bump(view & ~1, 1 - needed if view & 1 else needed)
        self.increment /= self.decay
        if self.increment > 1e100:
            self.heap.scale(1e-100)
            self.increment *= 1e-100

    def bump(self, x: View, pivot: int) -> None:
        if x >> 1 >= len(self.first_atom) or not self.first_atom[x >> 1]:
            self._make_atoms(x)
        atom = self.first_atom[x >> 1] + (pivot - self.base[x >> 1] >> self.shift[x >> 1])
        self.pivot[atom] = pivot
        if self.bumped_at[atom] != self.conflicts:
            self.bumped_at[atom] = self.conflicts
            self.heap.activity[atom] += self.increment
            if not self.next_parked[atom]:
                self.heap.promote(atom)

    def _make_atoms(self, x: View) -> None:
        store = self.store
        if store.variable_count > len(self.first_atom):
            self.first_atom = grown(self.first_atom, store.variable_count)
            self.base = grown(self.base, store.variable_count)
            self.shift = grown(self.shift, store.variable_count)
        self.base[x >> 1] = store.root_bounds[x] + 1
        last = -store.root_bounds[x ^ 1] - self.base[x >> 1]
        while last >= self.buckets:
            last >>= 1
            self.shift[x >> 1] += 1
        first = self.heap.add_items(last + 1)
        self.first_atom[x >> 1] = first
        if self.heap.item_count > len(self.pivot):
            self.atom_variable = grown(self.atom_variable, self.heap.item_count)
            self.pivot = grown(self.pivot, self.heap.item_count)
            self.bumped_at = grown(self.bumped_at, self.heap.item_count)
            self.next_parked = grown(self.next_parked, self.heap.item_count)
        for atom in range(first, self.heap.item_count):
            self.atom_variable[atom] = x

    def on_backtrack(self, level: int) -> None:
        store = self.store
        for event in range(store.level_events.at[level], store.event_count):
            x = store.event_view[event] & ~1
            if store.bounds[x] == -store.bounds[x ^ 1]:
                self.preferences.save(x, store.bounds[x])
        for undone in range(level + 1, min(store.level + 1, len(self.parked))):
            atom = self.parked[undone]
            self.parked[undone] = 0
            while atom > 0:
                self.heap.promote(atom)
                following = self.next_parked[atom]
                self.next_parked[atom] = 0
                atom = following

    def decide(self) -> Literal:
        store = self.store
        while self.heap.size:
            atom = self.heap.items[1]
            x: View = self.atom_variable[atom]
            pivot = self.pivot[atom]
            store.work += 8
            if store.bounds[x] >= pivot:
                self._park(self.heap.pop(), x, pivot)
            elif -store.bounds[x ^ 1] < pivot:
                self._park(self.heap.pop(), x ^ 1, 1 - pivot)
            else:
                self.variable = x
                if self.preferences.target(x) >= pivot:
                    return store.literal(x, pivot)
                return store.at_most(x, pivot - 1)
        return NONE

    def _park(self, atom: int, view: View, value: int) -> None:
        store = self.store
        if store.root_bounds[view] >= value:
            return
        level = store.event_level[store.event_of(view, value)]
        if level >= len(self.parked):
            self.parked = grown(self.parked, level + 1)
        self.next_parked[atom] = self.parked[level] if self.parked[level] else NONE
        self.parked[level] = atom
