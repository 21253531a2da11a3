"""A phase of the search: choose a variable, choose its value, and make two branches of that."""

from fzn_engine.arrays import Literal, View
from fzn_engine.branching.culprits import Culprits
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.branching.selection import Selection
from fzn_engine.branching.values import ValueChoice
from fzn_engine.core.constants import NONE
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import ASSIGN, EXCLUDE, HUGE, SPLIT
from fzn_engine.search.stepper import Stepper

# Each value that is excluded takes a level. A larger domain loses the value's whole half at once.
MOST_EXCLUDED = 1000


class Phase(Brancher):
    def __init__(
        self, stepper: Stepper, selection: Selection, values: ValueChoice, style: int
    ) -> None:
        Brancher.__init__(self, stepper)
        self.selection = selection
        self.values = values
        self.style = style
        self.heuristic: Heuristic | None = None
        self.culprits: Culprits | None = None

    def decide(self) -> Literal:
        x = self.culprits.choose() if self.culprits is not None else NONE
        if x == NONE:
            x = self.selection.choose()
        if x == NONE:
            return NONE
        self.variable = x
        self.is_probe = False
        if self.heuristic is not None and self.heuristic.doomed != NONE:
            literal = self.heuristic.doomed
            self.heuristic.doomed = NONE
            self.is_probe = True
            return literal
        value = self.values.pick(x)
        if not -HUGE < value < HUGE and x >> 1 != self.stepper.objective >> 1:
            value = self.values.nearest_value(x, 0)
        return self._first_branch(x, value)

    def _first_branch(self, x: View, value: int) -> Literal:
        store = self.store
        if self.style == ASSIGN:
            # At an end of the domain a bound says the same, and needs no Boolean of its own.
            if value == store.bounds[x] and store.slot_of(x, value) == NONE:
                return store.at_most(x, value)
            if value == -store.bounds[x ^ 1] and store.slot_of(x, value) == NONE:
                return store.literal(x, value)
            return store.equals(x, value)
        middle = (store.min(x) + store.max(x)) >> 1
        if self.style == EXCLUDE:
            if store.size(x) > MOST_EXCLUDED:
                return store.literal(x, middle + 1) if value <= middle else store.at_most(x, middle)
            if value == store.bounds[x] and store.slot_of(x, value) == NONE:
                return store.literal(x, value + 1)
            if value == -store.bounds[x ^ 1] and store.slot_of(x, value) == NONE:
                return store.at_most(x, value - 1)
            return store.negation(store.equals(x, value))
        if self.style == SPLIT:
            return store.at_most(x, middle) if value <= middle else store.literal(x, middle + 1)
        return store.at_most(x, self._end_of_first_run(x) if store.has_holes(x) else middle)

    def _end_of_first_run(self, x: View) -> int:
        store = self.store
        slot = store.values.seek(store.role[x >> 1], store.min(x))
        while store.max(store.values.boolean[slot]):
            slot += 1
        return store.values.low[slot] - 1
