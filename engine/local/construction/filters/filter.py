"""What all filters share."""

from fzn_engine.local.arguments import Arguments
from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.constants import PLACE_BITS
from fzn_engine.model.constants import CONDITION, MANY, VARIABLE
from fzn_engine.model.plan import Variable


class Filter(Arguments):
    """One serves every constraint of its kind. Its methods return False on a conflict."""

    def __init__(self, box: Box) -> None:
        Arguments.__init__(self, box.model)
        self.box = box

    def subscribe(self, constraint: int) -> None:
        for argument in range(self.model.length(constraint)):
            self.hear_of(constraint, argument)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        """It comes once on a branch for each place, also for one that is fixed from the start."""
        return True

    def on_change(self, constraint: int, argument: int, place: int) -> bool:
        return True

    def hear_of(self, constraint: int, argument: int) -> None:
        form = self.model.weight.at[self.model.start.at[constraint] + argument]
        word = self.word(constraint, argument)
        if form & ~MANY != VARIABLE and form & ~MANY != CONDITION:
            return
        for place in range(self.length(word) if form & MANY else 1):
            x = self.item(word, place) if form & MANY else word
            slot = argument << PLACE_BITS | place
            self._hear(x >> 1 if form & ~MANY == CONDITION else x, constraint, slot)

    def _hear(self, x: Variable, constraint: int, slot: int) -> None:
        box = self.box
        box.work += 1
        box.tell(constraint, 2 * slot + (1 if box.is_fixed(x) else 0))
        if not box.is_fixed(x):
            box.subscriptions.add(x, constraint, slot)

    def reserve(self, constraint: int, count: int) -> None:
        """Further cells, which start as 0."""
        self.box.extra[constraint] = self.box.cells.reserve(count)

    def value_at(self, array: int, i: int) -> int:
        """The least value of a variable of an array."""
        return self.box.low(self.item(array, i))

    def fix(self, x: Variable, value: int) -> bool:
        return self.box.confine(x, value, value)
