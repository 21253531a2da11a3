"""`result = array[index - 1]` on bounds alone, so the index needs no Boolean for each value."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import FOREVER, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.extension.element import shared_array

INDEX_BOUND = 0
RESULT_BOUND = 1
LONGEST_SCAN = 256  # a wider range of the index seldom bounds the result


class BareLookup(Propagator):
    def __init__(self, engine: Engine, index: View, result: View, values: int) -> None:
        Propagator.__init__(self, engine.because)
        self.arena = engine.arena
        self.index = index
        self.result = result
        self.values = values  # plus an index, the place of its value in the arena

    def propagate(self) -> bool:
        store = self.store
        if not (self._trim(0) and self._trim(1)):
            return False
        if store.max(self.index) - store.min(self.index) > LONGEST_SCAN:
            return True
        low: int = FOREVER
        high: int = -FOREVER
        store.work += (store.max(self.index) - store.min(self.index)) >> 3
        for i in range(store.min(self.index), store.max(self.index) + 1):
            low = min(low, self.arena.at[self.values + i])
            high = max(high, self.arena.at[self.values + i])
        return store.confine(self.result, low, high, self.id, RESULT_BOUND)

    def _trim(self, side: int) -> bool:
        """Move one end of the index past the values that lie outside the result's bounds."""
        store = self.store
        view = self.index ^ side
        while not self._fits(side, store.bounds[view]):
            bound = store.bounds[view] + 1
            while bound <= store.max(view) and not self._fits(side, bound):
                bound += 1
            store.work += (bound - store.bounds[view]) >> 3
            if not store.tighten(view, bound, self.id, INDEX_BOUND):
                return False
        return True

    def _fits(self, side: int, bound: int) -> bool:
        value = self.arena.at[self.values + (-bound if side else bound)]
        return self.store.min(self.result) <= value <= self.store.max(self.result)

    def explain(self, tag: int, view: View, value: int) -> None:
        because = self.because
        both_ends = self.result if tag == INDEX_BOUND else self.index
        because.at_least(both_ends, because.min(both_ends))
        because.at_most(both_ends, because.max(both_ends))
        if tag == INDEX_BOUND:
            because.at_least(view, because.min(view))


def post_bare_lookup(engine: Engine, index: View, values: list[int], result: View) -> None:
    engine.restrict(index, 1, len(values))
    if not engine.inconsistent:
        start = shared_array(engine, 1, values)
        order = start + 1 + len(values)
        least, most = engine.arena.at[order], engine.arena.at[order + len(values) - 1]
        engine.restrict(result, values[least], values[most])
        lookup = BareLookup(engine, index, result, start)
        engine.post(lookup, TRUE)
        engine.watch_bounds(index, lookup)
        engine.watch_bounds(result, lookup)
