"""Which of the model's variables each of its constraints is on."""

from itertools import accumulate

from fzn_engine.arrays import Longs, View, longs, longs_of
from fzn_engine.core.store import Store


class Network:
    """Constraint `c` is on `scopes[scope_start[c]:scope_start[c + 1]]`, and variable `x` is in
    `uses[use_start[x >> 1]:use_start[(x >> 1) + 1]]`.
    """

    def __init__(self, scopes: list[list[View]], store: Store) -> None:
        variable_count: int = store.variable_count
        sizes = list(map(len, scopes))
        self.constraint_count = len(scopes)
        self.variable_count = variable_count
        self.scope_start = longs_of([0, *accumulate(sizes)])
        self.scopes = longs(self.scope_start[len(scopes)])
        self.use_start = longs(variable_count + 1)
        for constraint in range(len(scopes)):
            store.spend(2 * sizes[constraint])
            for k in range(len(scopes[constraint])):
                x: View = scopes[constraint][k]
                self.scopes[self.scope_start[constraint] + k] = x
                self.use_start[(x >> 1) + 1] += 1
        for variable in range(variable_count):
            self.use_start[variable + 1] += self.use_start[variable]
        self.uses = longs(len(self.scopes))
        self._list_uses(store)

    def _list_uses(self, store: Store) -> None:
        free_place: Longs = longs_of(self.use_start)
        for constraint in range(self.constraint_count):
            store.spend(self.scope_start[constraint + 1] - self.scope_start[constraint])
            for i in range(self.scope_start[constraint], self.scope_start[constraint + 1]):
                self.uses[free_place[self.scopes[i] >> 1]] = constraint
                free_place[self.scopes[i] >> 1] += 1

    def degree(self, x: View) -> int:
        return self.use_start[(x >> 1) + 1] - self.use_start[x >> 1]
