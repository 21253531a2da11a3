"""The measure for a constraint that has none of its own: ask its propagator."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import DECISION
from fzn_engine.core.engine import Engine
from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State
from fzn_engine.model.restriction import Restriction
from fzn_engine.posting.posting import Posting


class PropagatorMeasure(Measure):
    """Each such constraint has an engine to itself. The values that this refuses are counted."""

    def __init__(self, state: State) -> None:
        Measure.__init__(self, state)
        self.engines: dict[int, Engine] = {}
        self.views: dict[int, list[View]] = {}  # in the order of the scope

    def _post(self, constraint: int) -> None:
        wiring = self.state.wiring
        restriction = Restriction(self.model, wiring.domains.low, wiring.domains.high)
        restriction.copy(constraint)
        posting = Posting(restriction.model, wiring.poll)
        posting.post()
        self.views[constraint] = [
            posting.variables.view(restriction.inner[wiring.scope.at[i]])
            for i in range(wiring.scope_start[constraint], wiring.scope_start[constraint + 1])
        ]
        self.engines[constraint] = posting.engine
        self.state.work += 10_000 + posting.engine.store.work + self.model.variable_count

    def violation(self, constraint: int) -> int:
        state = self.state
        if constraint not in self.engines:
            self._post(constraint)
        engine: Engine = self.engines[constraint]
        if not engine.settle():
            return 1
        before = engine.store.work
        place = state.wiring.scope_start[constraint]
        violation: int = 0
        x: View
        for x in self.views[constraint]:
            value = state.cells[state.wiring.scope.at[place]]
            violation += 0 if self._takes(engine, x, value) else 1
            place += 1
        engine.backtrack(0)
        state.work += 10 + engine.store.work - before
        return violation

    def _takes(self, engine: Engine, x: View, value: int) -> bool:
        store = engine.store
        level = store.level
        store.open_level()
        if store.confine(x, value, value, DECISION, 0) and engine.propagate():
            return True
        engine.backtrack(level)
        return False
