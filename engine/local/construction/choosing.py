"""Give one variable the value that adds least to the objective, among those that hold."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.local.construction.constants import FARTHEST
from fzn_engine.local.construction.decisions import Decisions
from fzn_engine.local.construction.propagation import Propagation
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

MOST_VALUES = 20_000  # that are tried for one variable
MOST_GUESSES = 64  # for a time that something refuses without saying how far it must move


class Chooser:
    def __init__(self, propagation: Propagation, decisions: Decisions, randomness: Random) -> None:
        self.propagation = propagation
        self.box = propagation.box
        self.model = propagation.model
        self.decisions = decisions
        self.randomness = randomness
        self.noise = (
            0.0  # each rise of the objective is taken to be up to so much larger, as a part
        )
        self.guide: Longs = longs(0)  # a solution whose choices may be kept
        self.options = Stack()  # triples of a variable and its new bounds
        self.failures = 0

    def offer(self, x: Variable, low: int, high: int) -> None:
        self.options.push(x)
        self.options.push(low)
        self.options.push(high)

    def take(self, option: int) -> bool:
        options = self.options
        return self.propagation.decide(
            options.at[option], options.at[option + 1], options.at[option + 2]
        )

    def take_guide(self, values: Longs) -> None:
        self.guide = values
        self.noise = 0.0

    def keep(self, x: Variable) -> bool:
        """Give it the guide's value."""
        return self.propagation.decide(x, self.guide[x], self.guide[x])

    def choose(self, x: Variable) -> bool:
        """In a group of Booleans of which one is true, the choice is which."""
        box = self.box
        model = self.model
        row = self.decisions.group[x]
        if self.decisions.is_wide(x):
            return self.push(x, self.decisions.cost[x] < 0)
        if row == NONE:
            return self._choose_value(x)
        self.options.size = 0
        for term in range(model.start.at[row], model.end.at[row]):
            if not box.is_fixed(model.operand.at[term]):
                self.offer(model.operand.at[term], 1, 1)
        return self._choose_option()

    def _choose_value(self, x: Variable) -> bool:
        box = self.box
        value = box.low(x)
        self.options.size = 0
        while value <= box.high(x) and self.options.size < 3 * MOST_VALUES:
            self.offer(x, value, value)
            value = box.domains.next_up(x, value + 1)
        box.work += self.options.size >> 4
        return self._choose_option()

    def _choose_option(self) -> bool:
        """The first that costs nothing is taken at once."""
        propagation = self.propagation
        count = self.options.size // 3
        first = self.randomness.below(count) if self.noise and count else 0
        mark = self.box.trail.size
        before = propagation.cost()
        best: int = NONE
        least: float = FARTHEST
        for k in range(first, first + count):
            option = 3 * (k if k < count else k - count)
            if not self.take(option):
                continue
            if propagation.cost() == before:
                propagation.ceiling = FARTHEST
                return True
            rise = self.blurred(propagation.cost() - before)
            self.box.undo(mark)
            if rise < least:
                best = option
                least = rise
                propagation.ceiling = before + int(rise - 0.5)
        propagation.ceiling = FARTHEST
        return best != NONE and self.take(best)

    def blurred(self, rise: float) -> float:
        return rise * (1 + self.noise * self.randomness.fraction()) if self.noise else rise

    def push(self, x: Variable, is_backward: bool) -> bool:
        """Give a wide variable its least value that holds, or backward its greatest."""
        box = self.box
        box.moving = x
        box.is_backward = is_backward
        value = box.high(x) if is_backward else box.low(x)
        guesses: int = 0
        while box.low(x) <= value <= box.high(x) and guesses < MOST_GUESSES:
            box.delay = 0
            if self.propagation.decide(x, value, value):
                return True
            step: int = box.delay
            if not step:
                step = 1
                step <<= guesses >> 1
                guesses += 1
            if is_backward:
                value = box.domains.next_down(x, value - step)
            else:
                value = box.domains.next_up(x, value + step)
        return False

    def force(self, x: Variable) -> None:
        """No value holds, so it takes one that breaks something."""
        self.failures += 1
        self.propagation.is_tolerant = True
        self.propagation.decide(x, self.box.low(x), self.box.low(x))
        self.propagation.is_tolerant = False
