"""Shorten the trail of a level on which bounds creep, so that it cannot fill the memory."""

from fzn_engine.core.constants import DECISION, RECORDED
from fzn_engine.core.premises import Premises
from fzn_engine.stack import Stack


class Compactor:
    """Replaces a level's events by one for each view. Their reasons are lost, and the decisions
    stand in for them: they imply all that has been inferred.
    """

    def __init__(self, because: Premises) -> None:
        self.because = because
        self.store = because.store
        self.decided = Stack()  # pairs of a view and its bound
        self.inferred = Stack()

    def compact_level(self) -> None:
        store = self.store
        self._list_bounds()
        store.backtrack(store.level - 1)
        store.open_level()
        self._restore(self.decided, DECISION, 0)
        for level in range(store.level):
            event = store.level_events.at[level]
            self.because.at_least(store.event_view[event], store.event_new[event])
        self._restore(self.inferred, RECORDED, self.because.record())

    def _list_bounds(self) -> None:
        store = self.store
        self.decided.size = self.inferred.size = 0
        for event in range(store.level_events.at[store.level - 1], store.event_count):
            view = store.event_view[event]
            if store.event_reason[event] == DECISION:
                self.decided.push(view)
                self.decided.push(store.event_new[event])
            elif store.last_event[view] == event:
                self.inferred.push(view)
                self.inferred.push(store.event_new[event])

    def _restore(self, bounds: Stack, reason: int, tag: int) -> None:
        for i in range(0, bounds.size, 2):
            self.store.tighten(bounds.at[i], bounds.at[i + 1], reason, tag)
