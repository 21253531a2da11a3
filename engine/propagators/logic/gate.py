"""Forward checking and plain backtracking: hold a constraint back until few variables are free.

The constraint is posted under a guard literal, which this propagator makes true.
"""

from fzn_engine.arrays import Literal, View, longs_of
from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator


class Gate(Propagator):
    def __init__(self, engine: Engine, scope: list[View], most_free: int, guard: Literal) -> None:
        Propagator.__init__(self, engine.because)
        self.scope = longs_of(scope)
        self.most_free = most_free
        self.guard = guard
        self.cost = len(scope)

    def propagate(self) -> bool:
        free: int = 0
        for i in range(len(self.scope)):
            free += not self.store.is_fixed(self.scope[i])
        return free > self.most_free or (
            self.store.make_true(self.guard, self.id, 0) and self.retire()
        )

    def explain(self, tag: int, view: View, value: int) -> None:
        """There are no premises: the guard is true in every solution."""


def post_gate(engine: Engine, scope: list[View], most_free: int) -> Literal:
    """Return the guard."""
    if len(scope) <= most_free:
        return TRUE
    guard = engine.new_literal()
    gate = Gate(engine, scope, most_free, guard)
    engine.post(gate, TRUE)
    for x in scope:
        engine.watch_fix(x, gate)
    return guard
