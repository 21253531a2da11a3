"""Turn the reason of an event into its premises."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import (
    BINARY,
    CLAUSE,
    EQUALS,
    FIXED,
    FOREVER,
    HOLES,
    OUTSIDE,
    RECORDED,
    VIEW_MASK,
    VIOLATION,
)
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator


class Explainer:
    """Each method adds to `because`, after whatever is there."""

    def __init__(self, engine: Engine) -> None:
        self.store = engine.store
        self.because = engine.because
        self.clauses = engine.clauses
        self.propagators: list[Propagator] = engine.propagators

    def explain_event(self, event: int, value: int) -> None:
        """Say why the event's view reached `value`, which may be less than it did reach."""
        store = self.store
        self.because.moment = event
        self._explain(
            store.event_reason[event], store.event_tag[event], store.event_view[event], value
        )
        self.because.moment = FOREVER

    def explain_conflict(self) -> None:
        """List facts that are true now, and cannot all be."""
        store = self.store
        view = store.conflict_view
        highest = -store.bounds[view ^ 1]
        # A clause needs only its own literal to be false; a propagator can use a weaker one.
        by_clause = store.conflict_reason == CLAUSE or store.conflict_reason == BINARY
        value = store.conflict_value if by_clause else highest + 1
        self._explain(store.conflict_reason, store.conflict_tag, view, value)
        self.because.at_most(view, value - 1)

    def _explain(self, reason: int, tag: int, view: View, value: int) -> None:
        store = self.store
        because = self.because
        propagator: Propagator
        if reason >= 0:
            propagator = self.propagators[reason]
            propagator.explain(tag, view, value)
            because.true(propagator.condition)
        elif reason == BINARY:
            because.false(tag)
        elif reason == CLAUSE:
            self._explain_clause(tag, view)
        elif reason == OUTSIDE:
            because.at_least(tag, store.removed_value(tag, view) + 1)
        elif reason == EQUALS:
            because.at_least(tag, 1)
        elif reason == HOLES:
            old = because.min(view)
            because.at_least(view, old)
            because.holes(view, old, value - 1)
        elif reason == FIXED:
            x = -store.role[view >> 1]
            because.at_least(x, store.own_value[view >> 1])
            because.at_most(x, store.own_value[view >> 1])
        elif reason == VIOLATION:
            propagator = self.propagators[tag]
            propagator.explain_violation()
        elif reason == RECORDED:
            because.recall(tag)

    def _explain_clause(self, clause: int, view: View) -> None:
        first = self.clauses.first_literal(clause)
        for i in range(first, first + self.clauses.size(clause)):
            literal = self.clauses.arena.at[i]
            if literal & VIEW_MASK != view:
                self.because.false(literal)
