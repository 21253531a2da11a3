"""Keep only one direction of a reified row, where the rest of the model wants it only one way."""

from fzn_engine.model.constants import ALWAYS, LINEAR, NEVER
from fzn_engine.model.model import Model
from fzn_engine.presolve.columns.locks import Locks
from fzn_engine.presolve.workspace import Workspace


class OneWay:
    """If nothing else minds a condition coming true, it may stay false though its row holds.

    The way back then makes it true. A row of one term stays whole, since it costs only a literal.
    """

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.model: Model = space.model

    def run(self) -> None:
        model = self.model
        locks = Locks(self.space, False)
        for row in range(model.constraint_count - 1, -1, -1):
            when = model.when.at[row]
            is_reified = when > ALWAYS and model.unless.at[row] == when ^ 1
            if not (is_reified and model.is_live.at[row] and model.kind.at[row] == LINEAR):
                continue
            if model.length(row) < 2 or self.space.is_kept[when >> 1] or model.is_fixed(when >> 1):
                continue
            if locks.count[when] == 1:
                self._weaken(locks, row, when, NEVER)
            elif locks.count[when ^ 1] == 1:
                self._weaken(locks, row, NEVER, when ^ 1)

    def _weaken(self, locks: Locks, row: int, when: int, unless: int) -> None:
        model = self.model
        for i in range(model.start.at[row], model.end.at[row]):
            model.add_term(model.weight.at[i], model.operand.at[i])
        half = model.close_row(model.least.at[row], model.most.at[row], when, unless)
        model.derive(half, row)
        locks.add(row, -1)
        locks.add(half, 1)
        self.space.undo.push(model.when.at[row] >> 1, row)
        self.space.remove(row)
