"""Target phases: while there is no solution, head for the fullest assignment that has held."""

from fzn_engine.arrays import flags, longs
from fzn_engine.core.store import Store
from fzn_engine.search.preferences import Preferences
from fzn_engine.search.stepper import Listener


class Targets(Listener):
    """It must listen after `Vsids`, whose saved values it overwrites."""

    def __init__(self, store: Store, preferences: Preferences) -> None:
        self.store = store
        self.preferences = preferences
        self.values = longs(store.variable_count)
        self.is_known = flags(store.variable_count)
        self.longest = 0  # the trail that they were read from

    def on_restart(self) -> None:
        self.longest -= self.longest >> 3  # or an early accident would rule for ever

    def on_conflict(self) -> None:
        store = self.store
        held = store.level_events.at[store.level - 1]
        if held <= self.longest or len(self.preferences.best):
            return
        self.longest = held
        store.work += held >> 1
        for event in range(held):
            x = store.event_view[event] & ~1
            if x >> 1 < len(self.values) and store.bounds[x] == -store.bounds[x ^ 1]:
                self.values[x >> 1] = store.bounds[x]
                self.is_known[x >> 1] = True

    def on_backtrack(self, level: int) -> None:
        store = self.store
        if len(self.preferences.best):
            return
        for event in range(store.level_events.at[level], store.event_count):
            variable = store.event_view[event] >> 1
            if variable < len(self.values) and self.is_known[variable]:
                self.preferences.save(2 * variable, self.values[variable])
