"""Carry values and bounds between the variables of a model and those of an engine."""

from fzn_engine.arrays import Longs, View, longs
from fzn_engine.core.constants import NONE, VIEW_MASK
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.posting.variables import Variables
from fzn_engine.propagators.logic.sets import SetTerm
from fzn_engine.search.preferences import Preferences
from fzn_engine.search.search import Search


def pin_view(search: Search, x: View, value: int) -> None:
    """Assume a value in the next run."""
    store = search.store
    if store.slot_of(x, value) != NONE:
        search.assumptions.push(store.equals(x, value))
    else:  # two bounds say the same, and make no new Boolean
        search.assumptions.push(store.at_most(x, value))
        search.assumptions.push(store.literal(x, value))


class Pins:
    def __init__(self, variables: Variables, search: Search) -> None:
        self.variables = variables
        self.search = search
        self.model = variables.model
        self.store = search.store
        self.count = variables.count

    def pin(self, x: Variable, value: int) -> None:
        variables = self.variables
        if variables.literals[x] != NONE:
            self.search.assumptions.push(variables.literal(2 * x + 1 - value))
        elif variables.views[x] != NONE:
            pin_view(self.search, variables.views[x], value)

    def pin_all(self, values: Longs, sets: dict[Variable, Ranges]) -> None:
        """A Boolean that is both a literal and a number is pinned as both, with no propagation."""
        variables = self.variables
        self.store.work += 2 * self.count
        for x in range(self.count):
            self.pin(x, values[x])
            if variables.literals[x] != NONE and variables.views[x] != NONE:
                pin_view(self.search, variables.views[x], values[x])
        for x in sets:
            holds = SetTerm(sets[x]).holds
            for element, literal in (variables.sets[x].members or {}).items():
                is_in: bool = self.store.is_true(holds(element))
                self.search.assumptions.push(literal if is_in else self.store.negation(literal))

    def bounds(self) -> tuple[Longs, Longs]:
        """The least and the greatest value of each variable, where the search now stands."""
        store = self.store
        variables = self.variables
        low: Longs = longs(self.count)
        high: Longs = longs(self.count)
        store.work += 2 * self.count
        for x in range(self.count):
            if variables.views[x] != NONE:
                low[x] = store.min(variables.views[x])
                high[x] = store.max(variables.views[x])
            elif variables.literals[x] != NONE:
                low[x] = store.is_true(variables.literals[x])
                high[x] = not store.is_false(variables.literals[x])
            else:
                low[x] = self.model.low.at[x]
                high[x] = self.model.high.at[x]
        return low, high

    def preferred(self) -> Longs:
        """The values that the search would try first."""
        preferences: Preferences = self.search.preferences
        variables = self.variables
        values: Longs = longs(self.count)
        self.store.work += 2 * self.count
        for x in range(self.count):
            literal = variables.literals[x]
            if variables.views[x] != NONE:
                values[x] = preferences.target(variables.views[x])
            elif literal != NONE:
                value = preferences.target(literal & VIEW_MASK & ~1)
                values[x] = (-value if literal & 1 else value) >= self.store.value_of(literal)
        return values

    def prefer(self, places: Longs, values: Longs) -> None:
        """Let variable `places[i]` start from `values[i]`."""
        for i in range(len(places)):
            if places[i] != NONE and self.variables.views[places[i]] != NONE:
                self.search.preferences.save(self.variables.views[places[i]], values[i])
