"""Which of the model's variables each of its constraints is on."""

from itertools import accumulate, chain

import numpy as np

from fzn_engine.arrays import View, longs_of


class Network:
    """Constraint `c` is on `scopes[scope_start[c]:scope_start[c + 1]]`, and variable `x` is in
    `uses[use_start[x >> 1]:use_start[(x >> 1) + 1]]`.
    """

    def __init__(self, scopes: list[list[View]], variable_count: int) -> None:
        sizes = list(map(len, scopes))
        self.constraint_count = len(scopes)
        self.variable_count = variable_count
        self.scope_start = longs_of([0, *accumulate(sizes)])
        self.scopes = longs_of(list(chain.from_iterable(scopes)))
        variables = np.asarray(self.scopes) >> 1
        constraints = np.repeat(np.arange(len(scopes)), sizes)
        self.uses = longs_of(constraints[np.argsort(variables, kind="stable")])
        self.use_start = longs_of(np.cumsum([0, *np.bincount(variables, minlength=variable_count)]))

    def degree(self, x: View) -> int:
        return self.use_start[(x >> 1) + 1] - self.use_start[x >> 1]
