"""The brancher that fixes all that the others have left."""

from fzn_engine.arrays import Literal, View, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.preferences import Preferences
from fzn_engine.search.stepper import Stepper


class Remainder(Brancher):
    """Fixes every variable: the model's in their order, and then the engine's own but cells."""

    def __init__(
        self, stepper: Stepper, preferences: Preferences, first: list[View], cells: range
    ) -> None:
        Brancher.__init__(self, stepper)
        self.preferences = preferences
        self.first = longs_of(first)
        self.first_cell: int = cells.start
        self.cells_end: int = cells.stop
        self.position: int = stepper.store.new_cells(1, 0)

    def decide(self) -> Literal:
        store = self.store
        count = len(self.first)
        start = store.cells.at[self.position]
        for i in range(start, count + store.variable_count):
            x = self.first[i] if i < count else 2 * (i - count)
            if not store.is_fixed(x) and not self.first_cell <= x >> 1 < self.cells_end:
                store.work += (i - start) >> 1
                store.set_cell(self.position, i)
                self.variable = x
                return self.preferences.towards(x)
        store.work += (count + store.variable_count - start) >> 1
        return NONE
