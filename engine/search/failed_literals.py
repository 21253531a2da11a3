"""Probing at the root: try both values of each two-valued variable, and keep what follows."""

from fzn_engine.arrays import View, longs_of
from fzn_engine.search.abandoning import abandoning
from fzn_engine.search.search import Search
from fzn_engine.stack import Stack


class FailedLiterals:
    """A value that fails is removed, and a bound that both values raise is raised for good."""

    def __init__(self, search: Search, variables: list[View]) -> None:
        self.variables = longs_of(variables)
        self.position = 0
        self.finds = 0
        self.search = search
        self.store = search.store
        self.first = Stack()  # pairs of a view and its bound under the first value
        self.common = Stack()

    def probe(self, budget: int) -> int:
        """Go on round the variables, for some work or a fruitless round. Return the finds."""
        self.finds = 0
        work_limit = self.store.work + budget
        with abandoning(self.search.stepper, work_limit):
            self._go_round(work_limit)
        return self.finds

    def _go_round(self, work_limit: int) -> None:
        store = self.store
        fruitless: int = 0
        while fruitless < len(self.variables) and store.work < work_limit:
            x = self.variables[self.position]
            self.position = (self.position + 1) % len(self.variables)
            fruitless += 1
            store.spend(2)
            if store.size(x) == 2 and self._probe(x):
                self.finds += 1
                fruitless = 0
                if not self.search.settle():
                    break

    def _probe(self, x: View) -> bool:
        """Return whether anything was found."""
        store = self.store
        stepper = self.search.stepper
        self.first.size = self.common.size = 0
        start = store.event_count
        for side in range(2):
            view = x ^ side
            least = store.min(view)
            holds = stepper.peek(view, least)
            if holds and side:
                self._find_common()
            elif holds:
                for event in range(start, store.event_count):
                    self.first.push(store.event_view[event])
                    self.first.push(store.event_new[event])
            stepper.undo(0)
            if not holds:
                self.search.engine.require(store.literal(view, least + 1))
                return True
        for i in range(0, self.common.size, 2):
            self.search.engine.require(store.literal(self.common.at[i], self.common.at[i + 1]))
        return self.common.size > 0

    def _find_common(self) -> None:
        store = self.store
        for i in range(0, self.first.size, 2):
            view = self.first.at[i]
            if store.bounds[view] > store.root_bounds[view]:
                self.common.push(view)
                self.common.push(min(store.bounds[view], self.first.at[i + 1]))
