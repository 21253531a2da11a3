"""The variables of the model, and of each constraint, as the heuristics should see them."""

from fzn_engine.arrays import View, flags
from fzn_engine.core.constants import NONE
from fzn_engine.posting.variables import Variables
from fzn_engine.stack import Stack

# A variable that rests on more variables than this keeps its credit, rather than spread it so thin.
MOST_DEFINERS = 200


class Scopes:
    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self.model = variables.model
        self.scope = Stack()
        self.chosen: set[View] = set()
        self.sources: dict[View, list[View]] = {}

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
            self.variables.store.spend(10)
            if self.model.is_decision.at[variable] != defined:
                views += self.variables.stand_ins(variable)
        return views

    def of_constraints(self, candidates: list[View]) -> list[list[View]]:
        """With each defined variable that is no candidate replaced by those that define it.

        They are the constraints of the input, also those that presolve has merged or removed.
        """
        model = self.model
        self.chosen = set(candidates)
        self.sources = {}
        direct = [self._direct_scope(constraint) for constraint in range(model.constraint_count)]
        # The compiler introduces a variable after those that define it, so one pass will do.
        for variable in range(self.variables.count):
            if model.definer.at[variable] != NONE:
                for x in self.variables.stand_ins(variable):
                    self._trace(x, direct[model.definer.at[variable]])
        scopes = []
        for constraint in range(model.constraint_count):
            is_given = model.origin.at[constraint] == constraint
            scopes.append(self._expanded(direct[constraint]) if is_given else [])
        return scopes

    def _direct_scope(self, constraint: int) -> list[View]:
        self.model.list_variables(constraint, self.scope)
        self.variables.store.spend(50 + 10 * self.scope.size)
        views = []
        for i in range(self.scope.size):
            own = self.variables.views[self.scope.at[i]]
            views += [own] if own in self.chosen else self.variables.stand_ins(self.scope.at[i])
        return views

    def _trace(self, x: View, definition: list[View]) -> None:
        if x not in self.chosen and x not in self.sources:
            sources = [y for y in self._expanded(definition) if y != x]
            if 0 < len(sources) <= MOST_DEFINERS:
                self.sources[x] = sources

    def _expanded(self, scope: list[View]) -> list[View]:
        views: dict[View, None] = {}
        for x in scope:
            sources = self.sources.get(x) or (x,)
            self.variables.store.spend(2 * len(sources))
            for y in sources:
                views[y] = None
        return list(views)
