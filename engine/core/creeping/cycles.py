"""Refute a cycle of precedences in one go, where bounds would creep round it a unit at a time."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import FOREVER, NONE, RECORDED
from fzn_engine.core.premises import Premises
from fzn_engine.core.propagator import Propagator

STARTS = 6  # how many of the latest events are traced back


class CycleFinder:
    """A *shift* is an inference that says `view >= source + constant`, given some side premises.

    If a chain of shifts leads from a view back to itself, it has raised that view, so the constants
    add up to more than 0. Then the side premises cannot all hold, whatever the bounds are.
    """

    def __init__(self, because: Premises, propagators: list[Propagator]) -> None:
        self.because = because
        self.store = because.store
        self.propagators = propagators

    def refute(self, first_event: int) -> bool:
        """Look for a cycle among the events from this one on. True if it raised a conflict."""
        store = self.store
        for event in range(max(first_event, store.event_count - STARTS), store.event_count):
            start = self._reach_cycle(event, first_event)
            self.because.count = 0
            if start != NONE:
                event = self._step_back(start)
                while store.event_view[event] != store.event_view[start]:
                    event = self._step_back(event)
                return not store.fail(RECORDED, self.because.record())
        return False

    def _reach_cycle(self, event: int, first_event: int) -> int:
        """Follow shifts back until a view comes twice, and return its later event, or NONE."""
        met: dict[View, int] = {}
        while event >= first_event:
            view = self.store.event_view[event]
            if view in met:
                return met[view]
            met[view] = event
            self.store.spend(10)
            event = self._step_back(event)
        return NONE

    def _step_back(self, event: int) -> int:
        """Write a shift's side premises, and return the event of its source, or NONE."""
        store = self.store
        if store.event_reason[event] < 0:
            return NONE
        propagator: Propagator = self.propagators[store.event_reason[event]]
        self.because.moment = event
        source = propagator.explain_shift(store.event_tag[event], store.event_view[event])
        self.because.true(propagator.condition)
        self.because.moment = FOREVER
        return NONE if source == NONE else store.event_before(source, event)
