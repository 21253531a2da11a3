"""What all measures share."""

from fzn_engine.local.arguments import Arguments
from fzn_engine.local.state import State
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.model.ranges import contains
from fzn_engine.randomness import Random


class Measure(Arguments):
    """One serves every constraint of its kind."""

    def __init__(self, state: State) -> None:
        Arguments.__init__(self, state.model)
        self.state = state

    def violation(self, constraint: int) -> int:
        """Set what it defines, and say how far it then is from holding: 0 if it does."""
        raise NotImplementedError

    def suspect(self, constraint: int, randomness: Random) -> Variable:
        """One that its violation or result rests on, or NONE if any is as likely."""
        return NONE

    def poll_at(self, i: int) -> None:
        """For the outer loop of a measure that takes quadratic time."""
        if i & 511 == 511:
            self.state.wiring.poll()

    def value(self, constraint: int, argument: int) -> int:
        return self.state.cells[self.word(constraint, argument)]

    def value_at(self, array: int, i: int) -> int:
        return self.state.cells[self.model.cells.at[array + 1 + i]]

    def offer(self, constraint: int, argument: int, value: int) -> int:
        return self.state.offer(constraint, self.word(constraint, argument), value)

    def is_element(self, constant_set: Variable, value: int) -> bool:
        self.state.work += 5
        return contains(self.model.shapes[self.model.shape.at[constant_set]], value)
