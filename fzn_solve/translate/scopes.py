"""The variables of the model, and of each constraint, as the heuristics should see them."""

from fzn_engine.arrays import View, flags, longs
from fzn_engine.core.constants import NONE
from fzn_parser.columns import Columns
from fzn_parser.constants import CALL, VARIABLE
from fzn_solve.translate.translator import Translator
from fzn_solve.translate.variables import Variables

# A variable that rests on more variables than this keeps its credit, rather than spread it so thin.
MOST_DEFINERS = 200


class Scopes:
    def __init__(self, translator: Translator) -> None:
        self.translator = translator
        self.columns: Columns = translator.columns
        self.variables: Variables = translator.variables
        self.definers = longs(translator.variables.count, NONE)  # by variable, a constraint
        self.chosen: set[View] = set()
        self.sources: dict[View, list[View]] = {}
        self._find_definers()

    def _find_definers(self) -> None:
        columns = self.columns
        for constraint in range(self.translator.count):
            annotations = columns.constraint_annotations.at[constraint]
            start = columns.array_start.at[annotations]
            for node in range(start, start + columns.array_length.at[annotations]):
                call = columns.node_value.at[node]
                if columns.node_kind.at[node] != CALL or columns.array_length.at[call] != 2:
                    continue
                head = columns.array_start.at[call]
                name = columns.symbols.name(columns.node_value.at[head])
                if name == "defines_var" and columns.node_kind.at[head + 1] & VARIABLE:
                    self.definers[columns.node_value.at[head + 1]] = constraint

    def model_variables(self, first: list[View], last: View) -> list[View]:
        """Each once: those given, then those that no constraint defines, then the others."""
        store = self.variables.store
        listed = flags(store.variable_count)
        ordered = []
        if last != NONE:
            listed[last >> 1] = True
        x: View
        for group in range(3):
            for x in first if group == 0 else self.stand_ins(group == 2):
                if not listed[x >> 1] and not store.is_fixed(x):
                    listed[x >> 1] = True
                    ordered.append(x)
        return ordered if last == NONE else [*ordered, last & ~1]

    def stand_ins(self, defined: bool) -> list[View]:
        views = []
        for variable in range(self.variables.count):
            if (self.definers[variable] != NONE) == defined:
                views += self.variables.stand_ins(variable)
        return views

    def of_constraints(self, candidates: list[View]) -> list[list[View]]:
        """With each defined variable that is no candidate replaced by those that define it."""
        self.chosen = set(candidates)
        self.sources = {}
        direct = []
        for constraint in range(self.translator.count):
            direct.append(self._direct_scope(constraint))
            self.variables.engine.spend(50)
        # The compiler introduces a variable after those that define it, so one pass will do.
        for variable in range(self.variables.count):
            if self.definers[variable] != NONE:
                for x in self.variables.stand_ins(variable):
                    self._trace(x, direct[self.definers[variable]])
        return [self._expanded(scope) for scope in direct]

    def _direct_scope(self, constraint: int) -> list[View]:
        views = []
        for variable in self.translator.model_variables(constraint):
            own = self.variables.views[self.variables.leader(variable)]
            views += [own] if own in self.chosen else self.variables.stand_ins(variable)
        return views

    def _trace(self, x: View, definition: list[View]) -> None:
        if x not in self.chosen and x not in self.sources:
            sources = [y for y in self._expanded(definition) if y != x]
            if 0 < len(sources) <= MOST_DEFINERS:
                self.sources[x] = sources

    def _expanded(self, scope: list[View]) -> list[View]:
        views: dict[View, None] = {}
        for x in scope:
            for y in self.sources.get(x) or (x,):
                views[y] = None
        return list(views)
