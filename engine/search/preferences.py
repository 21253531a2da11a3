"""The value that each variable would like to have, and the brancher that fixes all that is left."""

from fzn_engine.arrays import Literal, Longs, View, flags, grown, longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import HUGE
from fzn_engine.search.stepper import Stepper


class Preferences:
    """In order of precedence: the best solution, the value last held or hinted, the least value."""

    def __init__(self, store: Store, objective: View) -> None:
        self.store = store
        self.objective = objective
        self.best = longs(0)  # by variable; empty until there is a solution
        self.follow_best = True
        self.saved = longs(store.variable_count)
        self.is_saved = flags(store.variable_count)

    def keep_solution(self) -> None:
        store = self.store
        if len(self.best) != store.variable_count:
            self.best = longs(store.variable_count)
        for variable in range(store.variable_count):
            self.best[variable] = store.bounds[2 * variable]
        store.work += store.variable_count >> 2

    def adopt(self, solution: Longs) -> None:
        self.best = solution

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

    def target(self, x: View) -> int:
        """The preferred value of a variable, which its domain may no longer hold."""
        variable = x >> 1
        if self.objective != NONE and variable == self.objective >> 1:
            return self.store.max(x) if self.objective & 1 else self.store.min(x)
        if self.follow_best:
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


class Remainder(Brancher):
    """Fixes every variable: the model's in their order, and then the engine's own."""

    def __init__(self, stepper: Stepper, preferences: Preferences, first: list[View]) -> None:
        Brancher.__init__(self, stepper)
        self.preferences = preferences
        self.first = longs_of(first)
        self.position: int = stepper.store.new_cells(1, 0)

    def decide(self) -> Literal:
        store = self.store
        count = len(self.first)
        start = store.cells.at[self.position]
        for i in range(start, count + store.variable_count):
            x = self.first[i] if i < count else 2 * (i - count)
            if store.bounds[x] != -store.bounds[x ^ 1]:
                store.work += (i - start) >> 1
                store.set_cell(self.position, i)
                self.variable = x
                return self.preferences.towards(x)
        store.work += (count + store.variable_count - start) >> 1
        return NONE


class Hints(Brancher):
    """Tries the values of a `warm_start`, until there is a solution or they have cost too much."""

    def __init__(
        self, stepper: Stepper, preferences: Preferences, hints: list[tuple[View, int]]
    ) -> None:
        Brancher.__init__(self, stepper)
        self.preferences = preferences
        self.xs = longs_of([hint[0] for hint in hints])
        self.values = longs_of([hint[1] for hint in hints])
        self.position: int = stepper.store.new_cells(1, 0)
        self.decisions_left = 10_000 + 20 * len(hints)
        for x, value in hints:
            preferences.save(x, value)

    def decide(self) -> Literal:
        store = self.store
        if len(self.preferences.best) or not self.decisions_left:
            return NONE
        for i in range(store.cells.at[self.position], len(self.xs)):
            if not store.is_fixed(self.xs[i]) and store.contains(self.xs[i], self.values[i]):
                store.set_cell(self.position, i)
                self.decisions_left -= 1
                self.variable = self.xs[i]
                return store.equals(self.xs[i], self.values[i])
        return NONE
