"""Remove a clause that holds whenever a shorter one does, and a row that another implies."""

from fzn_engine.arrays import longs
from fzn_engine.model.constants import CLAUSE, LINEAR, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.presolve.uses import Uses, current_uses
from fzn_engine.presolve.workspace import Workspace

MOST_USES = 50
LARGEST = 1 << 28  # weight or bound; their products then add up safely over a short row
LONGEST = 30


class DominatedRows:
    """A clause is a row too. One row implies another if the difference of their sums, at its
    greatest, is within the difference of their sides.
    """

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.model: Model = space.model
        self.uses: Uses = current_uses(space)
        self.weights = longs(space.model.variable_count)

    def run(self) -> None:
        model = self.model
        self.space.start_trial()
        for row in range(model.constraint_count):
            if self.space.is_paying() and self._sign(row):
                self._try_against_neighbours(row)

    def _sign(self, row: int) -> int:
        """That with which it says `sum <= side`, or 0 if it is no short inequality."""
        model = self.model
        if not 0 < model.length(row) <= LONGEST:
            return 0
        if model.is_plain(row, CLAUSE):
            return -1
        if not model.is_plain(row, LINEAR):
            return 0
        has_top = model.most.at[row] != UNLIMITED
        if has_top == (model.least.at[row] != -UNLIMITED):
            return 0
        return 1 if has_top else -1

    def _side(self, row: int) -> int:
        model = self.model
        if model.kind.at[row] == LINEAR:
            return model.most.at[row] if self._sign(row) > 0 else -model.least.at[row]
        side: int = -1
        for i in range(model.start.at[row], model.end.at[row]):
            side += model.condition(i) & 1
        return side

    def _try_against_neighbours(self, row: int) -> None:
        model = self.model
        rarest = model.operand.at[model.start.at[row]]
        for i in range(model.start.at[row], model.end.at[row]):
            if self.uses.count(model.operand.at[i]) < self.uses.count(rarest):
                rarest = model.operand.at[i]
        self.space.spend(4 + model.length(row))
        if self.uses.count(rarest) > MOST_USES:
            return
        for i in range(self.uses.start[rarest], self.uses.start[rarest + 1]):
            other = self.uses.constraints[i]
            is_rival = other != row and model.length(other) >= model.length(row)
            if is_rival and self._sign(other) and self._implies(row, other):
                self.space.remove(other)

    def _implies(self, row: int, other: int) -> bool:
        self.space.spend(10 + 4 * (self.model.length(row) + self.model.length(other)))
        is_small = self._add(other, self._sign(other)) and self._add(row, -self._sign(row))
        greatest = self._take_greatest(row) + self._take_greatest(other)
        return is_small and greatest <= self._side(other) - self._side(row)

    def _add(self, row: int, sign: int) -> bool:
        model = self.model
        for i in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[i]
            if max(abs(model.weight.at[i]), model.high.at[x], -model.low.at[x]) > LARGEST:
                return False
            self.weights[x] += sign * model.weight.at[i]
        return True

    def _take_greatest(self, row: int) -> int:
        model = self.model
        greatest: int = 0
        for i in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[i]
            greatest += self.weights[x] * (
                model.high.at[x] if self.weights[x] > 0 else model.low.at[x]
            )
            self.weights[x] = 0
        return greatest
