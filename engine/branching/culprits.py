"""Variables that go before the heuristic's choice, because of the failure just met."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import NONE
from fzn_engine.search.stepper import Listener, Stepper
from fzn_engine.stack import Stack


class Culprits(Listener):
    """Last-conflict reasoning (Lecoutre, Sais, Tabary and Vidal), and d-way branching.

    The variable of a failed decision is chosen first until one of its values survives. If the
    search had to go back for that, the variable that it went back to is the next culprit, up to
    `limit` of them. Under d-way branching a variable whose value was undone comes before all that.
    """

    def __init__(self, stepper: Stepper, limit: int, d_way: bool) -> None:
        self.stepper = stepper
        self.store = stepper.store
        self.limit = limit
        self.d_way = d_way
        self.remembered = Stack()
        self.suspect: View = NONE
        self.unfinished: View = NONE

    def on_conflict(self) -> None:
        if not self.limit or not self.store.level:
            return
        x = self.stepper.variables.at[self.store.level - 1]
        if not self.remembered.size:
            self.remembered.push(x)
        elif not self._remembers(x):
            self.suspect = x

    def on_backtrack(self, level: int) -> None:
        if self.d_way:
            self.unfinished = self.stepper.variables.at[level]

    def after_step(self) -> None:
        if self.stepper.is_decision:
            self.unfinished = NONE

    def on_restart(self) -> None:
        self.remembered.size = 0
        self.suspect = self.unfinished = NONE

    def _remembers(self, x: View) -> bool:
        for i in range(self.remembered.size):
            if self.remembered.at[i] == x:
                return True
        return False

    def choose(self) -> View:
        """A free variable that must come next, or NONE."""
        if self.unfinished != NONE and not self.store.is_fixed(self.unfinished):
            return self.unfinished
        for i in range(self.remembered.size):
            if not self.store.is_fixed(self.remembered.at[i]):
                return self.remembered.at[i]
        x = self.suspect
        self.suspect = NONE
        if x != NONE and self.remembered.size < self.limit and not self.store.is_fixed(x):
            self.remembered.push(x)
            return x
        self.remembered.size = 0
        return NONE
