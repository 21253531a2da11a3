"""Probing at the root: try each value of each variable that has few, and keep what follows."""

from fzn_engine.arrays import View, longs_of
from fzn_engine.search.abandoning import abandoning
from fzn_engine.search.search import Search
from fzn_engine.stack import Stack

MOST_VALUES = 8


class FailedLiterals:
    """A value that fails is removed, and a bound that all values raise is raised for good."""

    def __init__(self, search: Search, variables: list[View]) -> None:
        self.variables = longs_of(variables)
        self.position = 0
        self.finds = 0
        self.search = search
        self.store = search.store
        self.common = Stack()  # pairs of a view and its least bound under the values so far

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
            if 2 <= store.size(x) <= MOST_VALUES and self._probe(x):
                self.finds += 1
                fruitless = 0
                if not self.search.settle():
                    break

    def _probe(self, x: View) -> bool:
        """Return whether anything was found."""
        store = self.store
        stepper = self.search.stepper
        start = store.event_count
        value: int
        for value in store.domain(x):
            holds = stepper.peek(x, value)
            if holds and value == store.root_bounds[x]:
                self._note_events(start)
            elif holds:
                self._keep_common()
            stepper.undo(0)
            if not holds:
                self.search.engine.require(store.negation(store.equals(x, value)))
                return True
        for i in range(0, self.common.size, 2):
            self.search.engine.require(store.literal(self.common.at[i], self.common.at[i + 1]))
        return self.common.size > 0

    def _note_events(self, start: int) -> None:
        self.common.size = 0
        for event in range(start, self.store.event_count):
            self.common.push(self.store.event_view[event])
            self.common.push(self.store.event_new[event])

    def _keep_common(self) -> None:
        store, common = self.store, self.common
        count, common.size = common.size, 0
        for i in range(0, count, 2):
            view, bound = common.at[i], common.at[i + 1]
            if store.bounds[view] > store.root_bounds[view]:
                common.push(view)
                common.push(min(store.bounds[view], bound))
