"""The `set_search` annotation: choose a set, and put one of its undecided elements in or out."""

from collections.abc import Callable

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import NONE
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.randomness import Random
from fzn_engine.search.stepper import Stepper

Elements = list[tuple[int, View]]  # each with its 0..1 variable, in rising order

# The set whose undecided elements give the least key is chosen. Other names mean `input_order`.
SET_KEYS: dict[str, Callable[[Elements], int]] = {
    "first_fail": len,
    "most_constrained": len,
    "dom_w_deg": len,
    "anti_first_fail": lambda undecided: -len(undecided),
    "smallest": lambda undecided: undecided[0][0],
    "largest": lambda undecided: -max(undecided)[0],
}


class SetPhase(Brancher):
    def __init__(
        self, stepper: Stepper, sets: list[Elements], order: str, choice: str, randomness: Random
    ) -> None:
        Brancher.__init__(self, stepper)
        self.sets: list[Elements] = sets
        self.key = SET_KEYS.get(order)
        self.choice = choice
        self.randomness = randomness
        self.first_open: int = stepper.store.new_cells(1, 0)

    def decide(self) -> Literal:
        open_sets: list[Elements] = []
        for i in range(self.store.cells.at[self.first_open], len(self.sets)):
            undecided = [pair for pair in self.sets[i] if not self.store.is_fixed(pair[1])]
            self.store.work += 4 * len(self.sets[i])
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
        if self.choice.startswith("outdomain"):
            return self.store.at_most(self.variable, 0)
        return self.store.literal(self.variable, 1)

    def _rank(self, count: int) -> int:
        if self.choice.endswith(("_max", "_reverse_split")):
            return count - 1
        if self.choice.endswith(("_median", "_middle")):
            return (count - 1) >> 1
        return self.randomness.below(count) if self.choice.endswith("_random") else 0
