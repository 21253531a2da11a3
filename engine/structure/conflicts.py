"""A graph of variables that must differ: a colouring, a timetable, a Latin square."""

from fzn_engine.arrays import longs
from fzn_engine.incidence import Entries, Incidence
from fzn_engine.model.constants import ALWAYS, LINEAR, NEVER, NONE, UNLIMITED
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack

MOST_EDGES = 3_000_000
MOST_CHOICES = 5_000_000  # vertices times colours


class ConflictGraph:
    """A colour is a value less `least`. It `fits` if it is at least half of the model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.variables = Stack()  # by vertex
        self.vertex = longs(model.variable_count, NONE)
        self.edges = Entries()
        self.bans = Stack()  # pairs of a vertex and a value
        self.least: int = UNLIMITED
        self.most: int = -UNLIMITED
        self.fits: bool = self._read_model()
        self.neighbours = Incidence(self.variables.size)
        if self.fits:
            self.neighbours.fill(self.edges)
        self.edges = Entries()

    def _read_model(self) -> bool:
        model = self.model
        all_different: int = KINDS["all_different"]
        scope = Stack()
        terms: int = 0
        own_terms: int = 0
        for constraint in range(model.constraint_count):
            if not model.is_live.at[constraint] or self.edges.size > 2 * MOST_EDGES:
                continue
            model.list_variables(constraint, scope)
            terms += scope.size
            if model.is_plain(constraint, all_different):
                self._read_clique(model.operand.at[model.start.at[constraint]])
                own_terms += scope.size
            elif model.kind.at[constraint] == LINEAR and self._read_row(constraint):
                own_terms += scope.size
        choices = self.variables.size * (float(self.most) - self.least + 1)
        is_small = self.edges.size <= 2 * MOST_EDGES and choices <= MOST_CHOICES
        return self.edges.size > 0 and 2 * own_terms >= terms and is_small

    def _read_row(self, row: int) -> bool:
        model = self.model
        first = model.start.at[row]
        if model.when.at[row] != NEVER or model.unless.at[row] != ALWAYS:
            return False
        if model.least.at[row] != model.most.at[row] or abs(model.weight.at[first]) != 1:
            return False
        if model.length(row) == 1:
            self.bans.push(self._vertex_of(model.operand.at[first]))
            self.bans.push(model.weight.at[first] * model.most.at[row])
            return True
        is_pair = model.length(row) == 2 and model.weight.at[first] == -model.weight.at[first + 1]
        if is_pair and model.most.at[row] == 0:
            self._add_edge(model.operand.at[first], model.operand.at[first + 1])
        return is_pair and model.most.at[row] == 0

    def _read_clique(self, array: int) -> None:
        cells = self.model.cells
        for i in range(array + 1, array + 1 + cells.at[array]):
            for j in range(array + 1, i if self.edges.size <= 2 * MOST_EDGES else 0):
                self._add_edge(cells.at[i], cells.at[j])

    def _add_edge(self, x: Variable, y: Variable) -> None:
        self.edges.add(self._vertex_of(x), self._vertex_of(y), 0)
        self.edges.add(self.vertex[y], self.vertex[x], 0)

    def _vertex_of(self, x: Variable) -> int:
        if self.vertex[x] == NONE:
            self.vertex[x] = self.variables.size
            self.variables.push(x)
            self.least = min(self.least, self.model.low.at[x])
            self.most = max(self.most, self.model.high.at[x])
        return self.vertex[x]
