"""How much a neighbourhood frees."""

from math import sqrt

LARGEST_PART = 0.9
LEAST_STEP = 0.08


class Size:
    """It grows when a round is searched to its end and shrinks when not, so about half are."""

    def __init__(self, part: float, count: int) -> None:
        self.part = part  # of the variables
        self.least = 1 / count
        self.rounds = 0

    def note(self, is_complete: bool) -> None:
        self.rounds += 1
        factor = 1 + max(LEAST_STEP, 0.5 / sqrt(self.rounds))
        if is_complete:
            self.part = min(LARGEST_PART, max(self.part, 2 * self.least) * factor)
        else:
            self.part = max(self.least, self.part / factor)
