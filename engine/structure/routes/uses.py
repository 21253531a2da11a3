"""For each variable, the constraints through which something can follow from it."""

from collections.abc import Callable

from fzn_engine.model.constants import CLAUSE, LINEAR
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack

SHORT = 5  # terms, or places in an array
INDEXED = {KINDS["lookup"], KINDS["element"]}
EXTREMA = {KINDS["maximum"], KINDS["minimum"]}
OTHERS = EXTREMA | {LINEAR, CLAUSE, KINDS["member"], KINDS["product"]}


class Uses:
    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.poll = poll
        self.by_variable: dict[Variable, list[int]] = {}
        self.by_kind: dict[int, list[int]] = {}
        self.plain: list[int] = []  # short rows and extrema that always hold
        self.sums: list[int] = []  # long rows that do
        self._scope = Stack()
        bounds = enumerate(zip(model.low.to_list(), model.high.to_list()))
        self.truths = {2 * x + 1 - low for x, (low, high) in bounds if 0 <= low == high <= 1}
        for constraint, kind in enumerate(model.kind.to_list()):
            if model.is_live.at[constraint]:
                self.by_kind.setdefault(kind, []).append(constraint)
                for x in self._sources(constraint, kind):
                    self.by_variable.setdefault(x, []).append(constraint)
            if not constraint % 1000:
                poll()

    def of_kind(self, name: str) -> list[int]:
        return self.by_kind.get(KINDS[name], [])

    def _sources(self, constraint: int, kind: int) -> list[Variable]:
        model = self.model
        if kind in INDEXED:
            return [model.operand.at[model.start.at[constraint]]]
        if kind not in OTHERS:
            return []
        model.list_variables(constraint, self._scope)
        is_short = self._scope.size <= SHORT
        if model.is_plain(constraint, LINEAR):
            (self.plain if is_short else self.sums).append(constraint)
        elif kind in EXTREMA and is_short:
            self.plain.append(constraint)
        return self._scope.to_list() if is_short or kind == CLAUSE else []
