"""Propose values that cost little, such as a near stop for a successor."""

from fzn_engine.arrays import longs
from fzn_engine.local.arguments import Arguments
from fzn_engine.local.state import State
from fzn_engine.model.constants import NONE
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random

MOST_DRAWS = 200


class Prices(Arguments):
    """A variable has prices if it is the index of a lookup whose result is in the objective."""

    def __init__(self, state: State, randomness: Random) -> None:
        Arguments.__init__(self, state.model)
        self.state = state
        self.randomness = randomness
        self.array = longs(state.model.variable_count, NONE)
        self.sign = longs(state.model.variable_count)
        lookup: int = KINDS["lookup"]
        for goal in state.model.goals:
            for result, weight in goal.terms.items():
                definer = state.definer[result]
                if definer != NONE and state.model.kind.at[definer] == lookup:
                    self.array[self.word(definer, 0)] = self.word(definer, 1)
                    self.sign[self.word(definer, 0)] = 1 if weight > 0 else -1

    def cheap_value(self, x: Variable) -> int:
        """The cheapest of some that are drawn, which needs no sorted lists."""
        array = self.array[x]
        count = self.length(array)
        draws = 1 + self.randomness.below(min(MOST_DRAWS, 1 + count // 3))
        self.state.work += draws >> 2
        best = self.randomness.below(count)
        for _ in range(draws):
            other = self.randomness.below(count)
            if self.sign[x] * (self.item(array, other) - self.item(array, best)) < 0:
                best = other if self.state.domains.has(x, other + 1) else best
        return self.state.domains.nearest(x, best + 1)
