"""Glue restarts: start again when the latest clauses are worse than is usual."""

RECENT = 0.03  # the weight of the latest clause in each mean
USUAL = 0.0005
MARGIN = 1.1
LEAST_GAP = 10  # conflicts between two restarts, each of which must propagate its way down again


class GlueTrend:
    def __init__(self) -> None:
        self.recent = 0.0
        self.usual = 0.0
        self.count = 0
        self.restarted_at = 0

    def note(self, glue: int) -> None:
        self.count += 1
        self.recent += max(RECENT, 1.0 / self.count) * (glue - self.recent)
        self.usual += max(USUAL, 1.0 / self.count) * (glue - self.usual)

    def is_rising(self) -> bool:
        """A yes is taken to be followed by a restart."""
        if self.count < self.restarted_at + LEAST_GAP or self.recent < MARGIN * self.usual:
            return False
        self.restarted_at = self.count
        return True
