"""The brancher for a warm start."""

from fzn_engine.arrays import Literal, View, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.preferences import Preferences
from fzn_engine.search.stepper import Stepper


class Hints(Brancher):
    """Tries the values of a `warm_start`, until there is a solution or they have cost too much."""

    def __init__(
        self, stepper: Stepper, preferences: Preferences, hints: list[tuple[View, int]]
    ) -> None:
        Brancher.__init__(self, stepper)
        self.preferences = preferences
        self.xs = longs_of([hint[0] for hint in hints])
        self.values = longs_of([hint[1] for hint in hints])
        self.position: int = stepper.store.new_cells(1, 0)
        self.decisions_left = 10_000 + 20 * len(hints)
        for x, value in hints:
            preferences.save(x, value)

    def decide(self) -> Literal:
        store = self.store
        if len(self.preferences.best) or not self.decisions_left:
            return NONE
        for i in range(store.cells.at[self.position], len(self.xs)):
            if not store.is_fixed(self.xs[i]) and store.contains(self.xs[i], self.values[i]):
                store.set_cell(self.position, i)
                self.decisions_left -= 1
                self.variable = self.xs[i]
                return store.equals(self.xs[i], self.values[i])
        return NONE
