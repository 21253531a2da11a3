"""Which variables' domains differ from when a heuristic last looked."""

from fzn_engine.arrays import View, flags
from fzn_engine.core.engine import Engine
from fzn_engine.stack import Stack


class VariableSet:
    """A set of the variables that there were when it was made."""

    def __init__(self, variable_count: int) -> None:
        self.variable_count = variable_count
        self.members = Stack()
        self.is_member = flags(variable_count)

    def add(self, x: View) -> None:
        if x >> 1 < self.variable_count and not self.is_member[x >> 1]:
            self.is_member[x >> 1] = True
            self.members.push(x & ~1)

    def clear(self) -> None:
        for i in range(self.members.size):
            self.is_member[self.members.at[i] >> 1] = False
        self.members.size = 0


class Changes:
    """Keeps a copy of the views on the trail, and compares the trail with it when asked.

    So a heuristic pays only while it is in use, and nothing needs to tell it of a backtrack.
    """

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store
        self.changed = VariableSet(engine.store.variable_count)
        self.epoch = -1
        self.views = Stack()
        self.level_events = Stack()
        self.level_serial = Stack()

    def collect(self) -> Stack:
        """The variables that shrank or were restored since the last call; at first, all."""
        store = self.store
        self.changed.clear()
        if self.epoch != self.engine.trail_epoch:
            self.epoch = self.engine.trail_epoch
            self.views.size = self.level_events.size = self.level_serial.size = 0
            for variable in range(self.changed.variable_count):
                self.changed.add(2 * variable)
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
        store.work += self.changed.members.size
        return self.changed.members

    def _note(self, view: View) -> None:
        self.changed.add(view)
        if self.store.role[view >> 1] < 0:
            self.changed.add(-self.store.role[view >> 1])
