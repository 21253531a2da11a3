"""Find groups of variables whose values are only names: nothing adds them up or orders them."""

from fzn_engine.arrays import flags, longs
from fzn_engine.model.constants import CONDITION, FIRST_GLOBAL, LINEAR, MANY, NONE, SET, VARIABLE
from fzn_engine.model.kinds import LABEL, RECORDS
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Workspace

LABELS = {kind: record.places(LABEL) for kind, record in RECORDS.items()}


class Group:
    def __init__(self) -> None:
        self.members: list[Variable] = []
        self.constants: list[Variable] = []  # that members are compared with


class ValueGroups:
    """Variables that are compared share a group. One use of another sort spoils the whole group."""

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.model = space.model
        self.parent = longs(space.model.variable_count, NONE)  # NONE until it is compared
        self.is_spoilt = flags(space.model.variable_count)
        self.constants: list[tuple[Variable, Variable]] = []  # each with a member that it meets
        self.compared: list[Variable] = []  # by the constraint that is being read

    def find(self) -> list[Group]:
        model = self.model
        for constraint in range(model.constraint_count):
            if model.is_live.at[constraint]:
                self._read(constraint)
        for goal in model.goals:
            self.is_spoilt[goal.variable] = True
        for x in range(model.variable_count):
            if self.is_spoilt[x] and self.parent[x] != NONE:
                self.is_spoilt[self._root(x)] = True
        groups: dict[Variable, Group] = {}
        for x in range(model.variable_count):
            if self.parent[x] != NONE and not self.is_spoilt[self._root(x)]:
                groups.setdefault(self._root(x), Group()).members.append(x)
        for constant, member in self.constants:
            if self._root(member) in groups:
                groups[self._root(member)].constants.append(constant)
        return list(groups.values())

    def _read(self, constraint: int) -> None:
        model = self.model
        self.space.spend(2 + model.length(constraint))
        self.is_spoilt[model.when.at[constraint] >> 1] = True
        self.is_spoilt[model.unless.at[constraint] >> 1] = True
        if model.kind.at[constraint] >= FIRST_GLOBAL:
            self._read_global(constraint)
        else:
            is_comparison = self._is_comparison(constraint)
            for i in range(model.start.at[constraint], model.end.at[constraint]):
                self._note(model.operand.at[i], is_comparison)
        if self.compared:
            self._join()

    def _is_comparison(self, row: int) -> bool:
        """Whether its relation is `x = y`."""
        model = self.model
        if model.kind.at[row] != LINEAR or model.length(row) != 2:
            return False
        first = model.start.at[row]
        is_zero = model.least.at[row] == 0 and model.most.at[row] == 0
        return is_zero and model.weight.at[first] == -model.weight.at[first + 1]

    def _read_global(self, constraint: int) -> None:
        model = self.model
        places = LABELS[model.kind.at[constraint]]
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            form = model.weight.at[i] & ~MANY
            word = model.operand.at[i]
            is_array = model.weight.at[i] & MANY != 0
            if form != VARIABLE and form != SET and form != CONDITION:
                continue
            is_compared: bool = i - model.start.at[constraint] in places
            for k in range(model.cells.at[word] if is_array else 1):
                x = model.cells.at[word + 1 + k] if is_array else word
                self._note(x >> 1 if form == CONDITION else x, is_compared)
                self.space.spend(1)

    def _note(self, x: Variable, is_compared: bool) -> None:
        if is_compared:
            self.compared.append(x)
        else:
            self.is_spoilt[x] = True

    def _join(self) -> None:
        root: Variable = NONE
        x: Variable
        for x in self.compared:
            if not self.model.is_fixed(x):
                root = self._root(x) if root == NONE else root
                self.parent[self._root(x)] = root
        for x in self.compared:
            if root != NONE and self.model.is_fixed(x):
                self.constants.append((x, root))
        self.compared = []

    def _root(self, x: Variable) -> Variable:
        if self.parent[x] == NONE:
            self.parent[x] = x
        while self.parent[x] != x:
            self.parent[x] = self.parent[self.parent[x]]
            x = self.parent[x]
        return x
