"""Listing each assignment of the output variables once."""

from fzn_engine.arrays import View, flags, longs_of
from fzn_engine.core.constants import NO_ORIGIN, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.core.premises import Premises
from fzn_engine.core.store import Store
from fzn_engine.stack import Stack


class Enumeration:
    """With learning, a clause blocks each assignment for good.

    Without, the tree itself rules out repeats for as long as only outputs are branched on. Once
    another variable has come first, assignments are remembered and repeats are dropped.
    """

    def __init__(self, engine: Engine, outputs: list[View]) -> None:
        self.engine = engine
        self.store: Store = engine.store
        self.because: Premises = engine.because
        self.outputs = longs_of(outputs)
        self.is_output = flags(engine.store.variable_count)
        for x in outputs:
            self.is_output[x >> 1] = True
        self.fixed_count: int = engine.store.new_cells(1, 0)  # the first outputs, known fixed
        self.may_repeat = False
        self.seen: set[tuple[int, ...]] = set()

    def _is_determined(self, x: View) -> bool:
        """Whether the outputs' values say what the value of `x` is."""
        if x >> 1 < len(self.is_output) and self.is_output[x >> 1]:
            return True
        return bool(self.is_output[self.store.owner(x)])

    def note_decision(self, x: View) -> None:
        if self.may_repeat or self._is_determined(x):
            return
        for i in range(self.store.cells.at[self.fixed_count], len(self.outputs)):
            if not self.store.is_fixed(self.outputs[i]):
                self.may_repeat = True
                return
        self.store.set_cell(self.fixed_count, len(self.outputs))

    def is_new(self) -> bool:
        if not self.may_repeat:
            return True
        assignment = tuple([self.store.min(self.outputs[i]) for i in range(len(self.outputs))])
        known = len(self.seen)
        self.seen.add(assignment)
        return len(self.seen) > known

    def last_level(self) -> int:
        """The level on which the last output was fixed."""
        event: int = NONE
        for i in range(len(self.outputs)):
            x = self.outputs[i]
            event = max(event, self.store.last_event[x], self.store.last_event[x ^ 1])
        return 0 if event == NONE else self.store.event_level[event]

    def write_assignment(self) -> None:
        """Write premises that hold exactly when the outputs have their present values."""
        store = self.store
        last_level = self.last_level()
        for level in range(last_level):
            if not self._is_determined(store.event_view[store.level_events.at[level]]):
                for i in range(len(self.outputs)):
                    self.because.equal(self.outputs[i], store.min(self.outputs[i]))
                return
        for level in range(last_level):
            event = store.level_events.at[level]
            self.because.at_least(store.event_view[event], store.event_new[event])

    def block_premises(self) -> None:
        """Add the clause that the written premises are never again all true."""
        strongest: dict[View, int] = {}
        for i in range(self.because.count):
            view = self.because.views[i]
            strongest[view] = max(
                self.because.values[i], strongest.get(view, self.because.values[i])
            )
        # The literals that were falsified last are the first to come free, so they are watched.
        facts = [(self.store.event_of(x, value), x, value) for x, value in strongest.items()]
        facts.sort(reverse=True)
        if len(facts) > 1:
            clause = Stack()
            clause.extend([self.store.at_most(fact[1], fact[2] - 1) for fact in facts])
            self.engine.clauses.add(clause, NO_ORIGIN)
