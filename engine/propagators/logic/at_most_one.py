"""At most one of some literals is true. Each inference has a single premise."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator

# Up to this many literals, a binary clause for each pair is faster.
PAIR_LIMIT = 5


class AtMostOne(Propagator):
    def __init__(self, engine: Engine, literals: list[Literal]) -> None:
        Propagator.__init__(self, engine.because)
        self.arena = engine.arena
        self.start: int = engine.arena.extend(literals)
        self.end = engine.arena.size
        self.cost = len(literals)

    def propagate(self) -> bool:
        store = self.store
        chosen: int = NONE
        for i in range(self.start, self.end):
            if store.is_true(self.arena.at[i]):
                chosen = i
                break
        if chosen == NONE:
            return True
        for i in range(self.start, self.end):
            if i != chosen and not store.make_false(self.arena.at[i], self.id, chosen):
                return False
        return True

    def explain(self, tag: int, view: View, value: int) -> None:
        self.because.true(self.arena.at[tag])


def post_at_most_one(engine: Engine, literals: list[Literal]) -> None:
    if len(literals) <= PAIR_LIMIT:
        for i in range(len(literals)):
            for j in range(i):
                engine.add_implication(literals[i], engine.store.negation(literals[j]))
        return
    propagator = AtMostOne(engine, literals)
    engine.post(propagator, TRUE)
    for literal in literals:
        engine.watch_literal(literal, propagator)
