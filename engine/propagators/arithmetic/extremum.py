"""`result = max(xs)`, to bounds consistency in linear time. Views make it `min` and `abs` too."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import LIMIT, LINEAR, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator

# A tag is one of these, plus four times the place of an element in the arena.
RAISED_RESULT = 0
LOWERED_RESULT = 1
LOWERED_ELEMENT = 2
ONLY_SUPPORT = 3


class Maximum(Propagator):
    def __init__(self, engine: Engine, result: View, xs: list[View]) -> None:
        Propagator.__init__(self, engine.because)
        self.arena = engine.arena
        self.result = result
        self.start: int = engine.arena.extend(xs)
        self.end = engine.arena.size
        self.cost = self.explanation_cost = len(xs)
        if len(xs) > 3:
            self.priority = LINEAR

    def propagate(self) -> bool:
        store = self.store
        ceiling = store.max(self.result)
        highest_min = self.start
        reach: int = -LIMIT
        for i in range(self.start, self.end):
            x = self.arena.at[i]
            too_high = -store.bounds[x ^ 1] > ceiling
            if too_high and not store.tighten(x ^ 1, -ceiling, self.id, LOWERED_ELEMENT):
                return False
            if store.bounds[x] > store.bounds[self.arena.at[highest_min]]:
                highest_min = i
            reach = max(reach, -store.bounds[x ^ 1])
        floor = store.min(self.arena.at[highest_min])
        if not store.tighten(self.result, floor, self.id, 4 * highest_min + RAISED_RESULT):
            return False
        if not store.tighten(self.result ^ 1, -reach, self.id, LOWERED_RESULT):
            return False
        return floor == store.min(self.result) or self._raise_only_support()

    def _raise_only_support(self) -> bool:
        store = self.store
        floor = store.min(self.result)
        support: int = NONE
        for i in range(self.start, self.end):
            if -store.bounds[self.arena.at[i] ^ 1] >= floor:
                if support != NONE:
                    return True
                support = i
        if support == NONE:
            return True  # the result's upper bound will fall next time
        return store.tighten(self.arena.at[support], floor, self.id, 4 * support + ONLY_SUPPORT)

    def explain(self, tag: int, view: View, value: int) -> None:
        because = self.because
        rule = tag & 3
        if rule == RAISED_RESULT:
            because.at_least(self.arena.at[tag >> 2], value)
        elif rule == LOWERED_ELEMENT:
            because.at_least(self.result ^ 1, value)
        elif rule == LOWERED_RESULT:
            for i in range(self.start, self.end):
                because.at_least(self.arena.at[i] ^ 1, value)
        else:
            for i in range(self.start, self.end):
                if i != tag >> 2:
                    value = max(value, because.max(self.arena.at[i]) + 1)
            because.at_least(self.result, value)
            for i in range(self.start, self.end):
                if i != tag >> 2:
                    because.at_most(self.arena.at[i], value - 1)

    def explain_shift(self, tag: int, view: View) -> View:
        if tag & 3 == RAISED_RESULT:
            return self.arena.at[tag >> 2]
        return self.result ^ 1 if tag & 3 == LOWERED_ELEMENT else NONE


def post_maximum(engine: Engine, result: View, xs: list[View]) -> None:
    if not xs:
        engine.add_clause([])
        return
    xs = list(dict.fromkeys(xs))
    maximum = Maximum(engine, result, xs)
    engine.post(maximum, TRUE)
    for x in [result, *xs]:
        engine.watch_bounds(x, maximum)


def post_minimum(engine: Engine, result: View, xs: list[View]) -> None:
    post_maximum(engine, result ^ 1, [x ^ 1 for x in xs])


def post_absolute(engine: Engine, x: View, result: View) -> None:
    engine.require(engine.store.literal(result, 0))
    post_maximum(engine, result, [x, x ^ 1])
