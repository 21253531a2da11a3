"""`priority_search`: choose among whole searches, by a variable that stands for each."""

from collections.abc import Callable

from fzn_engine.arrays import Literal, View, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.stepper import Stepper


class ByPriority(Brancher):
    """A search that has begun goes on to its end. A fixed variable still stands for its own."""

    def __init__(
        self,
        stepper: Stepper,
        variables: list[View],
        searches: list[Brancher],
        score: Callable[[View], float],
    ) -> None:
        Brancher.__init__(self, stepper)
        self.variables = longs_of(variables)
        self.searches: list[Brancher] = searches
        self.score = score
        self.current: int = stepper.store.new_cells(1, NONE)
        self.first_done: int = stepper.store.new_cells(len(searches), 0)  # a cell for each

    def decide(self) -> Literal:
        store = self.store
        place = store.cells.at[self.current] if store.level else NONE
        while True:
            place = self._choose() if place == NONE else place
            if place == NONE:
                return NONE
            search: Brancher = self.searches[place]
            literal = search.decide()
            if literal != NONE:
                store.set_cell(self.current, place)
                self.variable = search.variable
                self.is_probe = search.is_probe
                return literal
            store.set_cell(self.first_done + place, 1)
            place = NONE

    def _choose(self) -> int:
        best: int = NONE
        best_score = 0.0
        self.store.spend(10 * len(self.variables))
        for i in range(len(self.variables)):
            if not self.store.cells.at[self.first_done + i]:
                score: float = self.score(self.variables[i])
                if best == NONE or score > best_score:
                    best, best_score = i, score
        return best
