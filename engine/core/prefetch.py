"""Ask for memory a few steps before propagation needs it, in a model too large for the cache.

Taking one value from many variables touches Booleans that lie far apart, and each would be waited
for in turn. Where one address is read from another, each link of the chain is asked for a stage
earlier than the next. None of this changes a result or the counted work.
"""

from fzn_engine.arrays import Longs, View
from fzn_engine.core import processor
from fzn_engine.core.constants import NONE, VIEW_MASK
from fzn_engine.core.store import Store
from fzn_engine.core.watches import Watches

LARGE_MODEL = 100_000  # variables; with fewer, the asking costs more than it saves
STAGE = 6  # about as many steps as one wait for memory lasts


class Prefetcher:
    def __init__(self, store: Store, watches: Watches) -> None:
        self.store = store
        self.watches = watches

    def pays(self) -> bool:
        return self.store.variable_count > LARGE_MODEL

    def ahead_of_removal(self, xs: Longs, i: int, value: int) -> None:
        """For a loop that takes `value` from each of `xs`, and has come to place `i`."""
        store = self.store
        if i + 2 * STAGE < len(xs):
            slot = store.slot_of(xs[i + 2 * STAGE], value)
            if slot != NONE:
                processor.prefetch_int(store.values.boolean, slot)
            slot = store.slot_of(xs[i + STAGE], value)
            if slot != NONE:
                store.prefetch(store.values.boolean[slot])

    def ahead_of_clauses(self, event: int) -> None:
        """For the loop that shows each event to the clauses."""
        store = self.store
        watches = self.watches
        lists = watches.lists
        if event + 4 * STAGE >= store.event_count:
            return
        view = store.event_view[event + 4 * STAGE]
        if view < len(watches.first):
            processor.prefetch_int(watches.first, view)
        processor.prefetch_int(lists.start, self._key(event + 3 * STAGE))
        processor.prefetch_long(lists.items, lists.start[self._key(event + 2 * STAGE)])
        key = self._key(event + STAGE)
        if lists.start[key] < lists.end[key]:
            blocker: View = lists.items[lists.start[key] + 1] & VIEW_MASK
            store.prefetch(blocker)
            processor.prefetch_int(store.role, blocker >> 1)
            processor.prefetch_long(store.own_value, blocker >> 1)

    def _key(self, event: int) -> int:
        """The watch list of an event's view if it has just one, and else the empty list 0."""
        view = self.store.event_view[event]
        return max(0, self.watches.first[view]) if view < len(self.watches.first) else 0
