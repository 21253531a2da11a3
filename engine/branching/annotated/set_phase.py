"""The `set_search` annotation: choose a set, and put one of its undecided elements in or out."""

from collections.abc import Callable

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.problem import Elements, SetSearch
from fzn_engine.search.stepper import Stepper

# The set whose undecided elements give the least key is chosen. Other names mean the first set.
SET_KEYS: dict[str, Callable[[Elements], int]] = {
    "dom": len,
    "dom-then-deg": len,
    "dom-wdeg": len,
    "max-dom": lambda undecided: -len(undecided),
    "smallest": lambda undecided: undecided[0][0],
    "largest": lambda undecided: -max(undecided)[0],
}


class SetPhase(Brancher):
    def __init__(self, stepper: Stepper, search: SetSearch, randomness: Random) -> None:
        Brancher.__init__(self, stepper)
        self.sets: list[Elements] = search.sets
        self.key = SET_KEYS.get(search.order)
        self.value: str = search.value
        self.excludes: bool = search.style == "exclude"
        self.randomness = randomness
        self.first_open: int = stepper.store.new_cells(1, 0)

    def decide(self) -> Literal:
        open_sets: list[Elements] = []
        for i in range(self.store.cells.at[self.first_open], len(self.sets)):
            undecided = [pair for pair in self.sets[i] if not self.store.is_fixed(pair[1])]
            self.store.spend(4 * len(self.sets[i]))
            if undecided:
                if not open_sets:
                    self.store.set_cell(self.first_open, i)
                open_sets.append(undecided)
                if self.key is None:
                    break
        if not open_sets:
            return NONE
        undecided = min(open_sets, key=self.key) if self.key else open_sets[0]
        self.variable = undecided[self._rank(len(undecided))][1]
        if self.excludes:
            return self.store.at_most(self.variable, 0)
        return self.store.literal(self.variable, 1)

    def _rank(self, count: int) -> int:
        if self.value == "max":
            return count - 1
        if self.value in ("median", "middle"):
            return (count - 1) >> 1
        return self.randomness.below(count) if self.value == "random" else 0
