"""Which variables' domains differ from when a heuristic last looked."""

from fzn_engine.arrays import View
from fzn_engine.core.engine import Engine
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack


class Changes:
    """Keeps a copy of the views on the trail, and compares the trail with it when asked.

    So a heuristic pays only while it is in use, and nothing needs to tell it of a backtrack.
    """

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store
        self.changed = SparseSet(2 * engine.store.variable_count)  # of those that there are now
        self.epoch = -1
        self.views = Stack()
        self.level_events = Stack()
        self.level_serial = Stack()

    def collect(self) -> SparseSet:
        """The variables that shrank or were restored since the last call; at first, all."""
        store = self.store
        self.changed.clear()
        if self.epoch != self.engine.trail_epoch:
            self.epoch = self.engine.trail_epoch
            self.views.size = self.level_events.size = self.level_serial.size = 0
            for x in range(0, len(self.changed.place), 2):
                self.changed.add(x)
        level = min(store.level, self.level_serial.size)
        while level and self.level_serial.at[level - 1] != store.level_serial.at[level - 1]:
            level -= 1
        if level < self.level_serial.size:
            while self.views.size > self.level_events.at[level]:
                self._note(self.views.pop())
            self.level_events.size = self.level_serial.size = level
        for later in range(level, store.level):
            self.level_events.push(store.level_events.at[later])
            self.level_serial.push(store.level_serial.at[later])
        for event in range(self.views.size, store.event_count):
            self.views.push(store.event_view[event])
            self._note(store.event_view[event])
        store.work += self.changed.size
        return self.changed

    def _note(self, view: View) -> None:
        if view < len(self.changed.place):
            self.changed.add(view & ~1)
        if 0 < -self.store.role[view >> 1] < len(self.changed.place):
            self.changed.add(-self.store.role[view >> 1] & ~1)
