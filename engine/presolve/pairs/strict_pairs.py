"""Between two variables of one `all_different`, `x <= y` is `x < y`, and `x < y` is `not y < x`."""

from fzn_engine.model.constants import LINEAR, NEVER, UNLIMITED
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass, Workspace


class StrictPairs(Pass):
    """It follows `parallel`, which has turned each row so that it is on `x - y` with x first."""

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.groups: dict[Variable, set[int]] = {}
        self.first_rows: dict[tuple[Variable, Variable], int] = {}

    def run(self) -> None:
        model = self.model
        all_different: int = KINDS["all_different"]
        for c in range(model.constraint_count):
            if model.is_plain(c, all_different):
                self.space.spend(30 * model.cells.at[model.operand.at[model.start.at[c]]])
                for x in model.arguments(c)[0]:
                    self.groups.setdefault(x, set()).add(c)
        for row in range(model.constraint_count if self.groups else 0):
            if model.kind.at[row] == LINEAR and model.is_live.at[row] and model.length(row) == 2:
                self._look_at(row)

    def _look_at(self, row: int) -> None:
        model = self.model
        first = model.start.at[row]
        self.space.spend(20)
        if abs(model.weight.at[first]) != 1 or model.weight.at[first] + model.weight.at[first + 1]:
            return
        x = model.operand.at[first + (1 if model.weight.at[first] < 0 else 0)]
        y = model.operand.at[first + (0 if model.weight.at[first] < 0 else 1)]
        if x == y or x not in self.groups or self.groups[x].isdisjoint(self.groups.get(y, ())):
            return
        if model.unless.at[row] == NEVER:
            self._tighten(row, min(self.groups[x] & self.groups[y]))
        elif self._says_less(row) and self.first_rows.setdefault((x, y), row) != row:
            self._equate(self.first_rows[x, y], row, x, y)

    def _tighten(self, row: int, group: int) -> None:
        model = self.model
        if model.least.at[row] == model.most.at[row]:
            return
        if model.least.at[row] == 0:
            model.least.at[row] = 1
        elif model.most.at[row] == 0:
            model.most.at[row] = -1
        else:
            return
        model.note_source(row, group)
        self.space.changes += 1

    def _says_less(self, row: int) -> bool:
        model = self.model
        is_less = model.least.at[row] == -UNLIMITED and -1 <= model.most.at[row] <= 0
        return is_less and model.is_reified(row)

    def _equate(self, first: int, second: int, x: Variable, y: Variable) -> None:
        """Leave them alike, for `parallel` to merge. One more row makes the other branch strict."""
        model = self.model
        model.most.at[first] = model.most.at[second] = -1
        model.add_term(1, x)
        model.add_term(-1, y)
        converse = model.close_row(1, UNLIMITED, model.unless.at[first], NEVER)
        model.derive(converse, second)
        for row in (first, second, converse):
            model.note_source(row, min(self.groups[x] & self.groups[y]))
        self.space.changes += 1
