"""The value that each variable would like to have."""

from fzn_engine.arrays import Literal, Longs, View, flags, grown, longs
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.search.constants import BEST_VALUES, CHEAP_VALUES, HUGE, SAVED_VALUES


class Preferences:
    """In order of precedence: the best solution, the value last held or hinted, the least value."""

    def __init__(self, store: Store, objective: View) -> None:
        self.store = store
        self.objective = objective
        self.best = longs(0)  # by variable; empty until there is a solution
        self.aim: int = BEST_VALUES
        self.is_cost = flags(2 * store.variable_count)  # by view: the objective rises with it
        self.saved = longs(store.variable_count)
        self.is_saved = flags(store.variable_count)

    def keep_solution(self) -> None:
        store = self.store
        if len(self.best) != store.variable_count:
            self.best = longs(store.variable_count)
        for variable in range(store.variable_count):
            self.best[variable] = store.bounds[2 * variable]
        store.work += store.variable_count >> 2

    def cost_of(self, solution: Longs) -> int:
        """The objective's value, where those of all variables are given."""
        value = 0 if self.objective == NONE else solution[self.objective >> 1]
        return -value if self.objective & 1 else value

    def adopt(self, solution: Longs) -> None:
        self.best = solution

    def note_costs(self, views: list[View]) -> None:
        x: View
        for x in views:
            self.is_cost[x] = True

    def save(self, x: View, value: int) -> None:
        if x >> 1 >= len(self.saved):
            self.saved = grown(self.saved, self.store.variable_count)
            self.is_saved = grown(self.is_saved, self.store.variable_count)
        self.saved[x >> 1] = value
        self.is_saved[x >> 1] = True

    def suggest(self, x: View, value: int) -> None:
        """Save a value to start from, unless there is one or it only marks the end of the range."""
        if -HUGE < value < HUGE and not (x >> 1 < len(self.saved) and self.is_saved[x >> 1]):
            self.save(x, value)

    def side(self, x: View, pivot: int) -> Literal:
        """`x >= pivot` or its opposite, whichever has the preferred value."""
        if self.target(x) >= pivot:
            return self.store.literal(x, pivot)
        return self.store.at_most(x, pivot - 1)

    def target(self, x: View) -> int:
        """The preferred value of a variable, which its domain may no longer hold."""
        variable = x >> 1
        if self.objective != NONE and variable == self.objective >> 1:
            return self.store.max(x) if self.objective & 1 else self.store.min(x)
        may_be_cost = self.aim == CHEAP_VALUES and x < len(self.is_cost)
        if may_be_cost and (self.is_cost[x] or self.is_cost[x ^ 1]):
            return self.store.min(x) if self.is_cost[x] else self.store.max(x)
        if self.aim != SAVED_VALUES:
            if variable < len(self.best):
                return self.best[variable]
            owner = self.store.owner(x)
            if owner < len(self.best):
                return self.best[owner] == self.store.own_value[variable]
        if variable < len(self.saved) and self.is_saved[variable]:
            return self.saved[variable]
        return self.store.min(x) if self.store.min(x) > -HUGE else 0

    def towards(self, x: View) -> Literal:
        """A bound that moves a free variable to its target, or as near as can be."""
        target = self.target(x)
        if target >= self.store.max(x):
            return self.store.literal(x, self.store.max(x))
        return self.store.at_most(x, max(target, self.store.min(x)))
