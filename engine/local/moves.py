"""Propose a move for a variable: another value, a swap, or a step of its permutation."""

from fzn_engine.local.blame import Blame
from fzn_engine.local.evaluator import Evaluator
from fzn_engine.local.permutations import Permutations
from fzn_engine.local.prices import Prices
from fzn_engine.local.words import Words
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random

NARROW = 8  # in a wider domain, most values that are tried lie near the present one


class Moves:
    def __init__(self, evaluator: Evaluator, blame: Blame, randomness: Random) -> None:
        self.evaluator = evaluator
        self.state = evaluator.state
        self.domains = evaluator.state.domains
        self.blame = blame
        self.randomness = randomness
        self.permutations = Permutations(evaluator.state, randomness)
        self.words = Words(evaluator.state, randomness)
        self.prices = Prices(evaluator.state, randomness)

    def make(self, x: Variable, shift: int) -> bool:
        """`shift` is a change that would help, or 0. Return whether anything was assigned."""
        value = self._value(x, shift)
        if value == self.state.cells[x]:
            return False
        if self.words.word_of[x] != NONE and not self.evaluator.violation(self.words.word_of[x]):
            return self.words.move(x, value)
        constraint = self.evaluator.definitions.permutation[x]
        if constraint != NONE:
            holds = not self.evaluator.violation(constraint)
            if holds or self.randomness.below(2):
                return self.permutations.move(constraint, x, value, holds)
        elif not self.randomness.below(4) and self._swap(x, self.blame.sibling(x)):
            return True
        self.state.assign(x, value)
        return True

    def note(self, work: int, is_taken: bool) -> None:
        """Hear how a step has ended."""
        self.permutations.rearranging.note(work, is_taken)
        self.words.exchanging.note(work, is_taken)

    def _value(self, x: Variable, shift: int) -> int:
        domains = self.domains
        old = self.state.cells[x]
        width = domains.high[x] - domains.low[x]
        if domains.universe[x]:
            return domains.any_other(x, old, self.randomness)
        if self.prices.array[x] != NONE and width >= NARROW and self.randomness.below(4):
            return self.prices.cheap_value(x)
        if shift and self.randomness.below(2):
            return domains.nearest(x, old + shift)
        if width < NARROW or not self.randomness.below(3):
            return domains.any_other(x, old, self.randomness)
        reach: int = int(float(width) ** self.randomness.fraction())
        step = 1 + self.randomness.below(reach)
        rises = shift > 0 if shift else self.randomness.below(2) == 1
        return domains.nearest(x, old + step if rises else old - step)

    def _swap(self, x: Variable, y: Variable) -> bool:
        if y == NONE or self.evaluator.definitions.permutation[y] != NONE:
            return False
        first = self.state.cells[x]
        second = self.state.cells[y]
        if first == second or not (self.domains.has(x, second) and self.domains.has(y, first)):
            return False
        self.state.assign(x, second)
        self.state.assign(y, first)
        return True
