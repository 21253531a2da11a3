"""Which of the model's variables each of its constraints is on."""

from itertools import accumulate

from fzn_engine.arrays import View, longs, longs_of
from fzn_engine.core.store import Store
from fzn_engine.incidence import Incidence


class Network:
    """Constraint `c` is on `scopes[scope_start[c]:scope_start[c + 1]]`. `uses` is the reverse."""

    def __init__(self, scopes: list[list[View]], store: Store) -> None:
        variable_count: int = store.variable_count
        sizes = list(map(len, scopes))
        self.constraint_count = len(scopes)
        self.variable_count = variable_count
        self.scope_start = longs_of([0, *accumulate(sizes)])
        self.scopes = longs(self.scope_start[len(scopes)])
        self.uses = Incidence(variable_count)
        for constraint in range(len(scopes)):
            store.spend(2 * sizes[constraint])
            for k in range(len(scopes[constraint])):
                x: View = scopes[constraint][k]
                self.scopes[self.scope_start[constraint] + k] = x
                self.uses.count(x >> 1)
        self.uses.allot()
        for constraint in range(self.constraint_count):
            store.spend(self.scope_start[constraint + 1] - self.scope_start[constraint])
            for i in range(self.scope_start[constraint], self.scope_start[constraint + 1]):
                self.uses.place(self.scopes[i] >> 1, constraint, 0)

    def degree(self, x: View) -> int:
        return self.uses.length(x >> 1)
