"""How often to take the second of two kinds of move."""

from fzn_engine.arrays import doubles
from fzn_engine.model.constants import NONE
from fzn_engine.randomness import Random

FADING = 0.9999
LEAST_PART = 0.03  # of the work, that each keeps


class Odds:
    """Each kind gets work in proportion to how many of its moves are taken for that work."""

    def __init__(self, randomness: Random) -> None:
        self.randomness = randomness
        self.tried = doubles(2, 10.0)
        self.taken = doubles(2, 1.0)
        self.work = doubles(2, 100.0)
        self.last: int = NONE

    def draw(self) -> bool:
        first = self.taken[0] / self.work[0]
        second = self.taken[1] / self.work[1]
        part = max(LEAST_PART, min(1 - LEAST_PART, second / (first + second + 1e-300)))
        moves = part * self.tried[1] / self.work[1]
        others = (1 - part) * self.tried[0] / self.work[0]
        self.last = 1 if self.randomness.fraction() * (moves + others) < moves else 0
        return self.last == 1

    def note(self, work: int, is_taken: bool) -> None:
        """Of the step that has just ended, if this was drawn for it."""
        if self.last != NONE:
            self.tried[self.last] = FADING * self.tried[self.last] + 1
            self.taken[self.last] = FADING * self.taken[self.last] + is_taken
            self.work[self.last] = FADING * self.work[self.last] + work
            self.last = NONE
