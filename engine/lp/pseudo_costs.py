"""What branching on each column has been worth."""

from fzn_engine.arrays import doubles


class PseudoCosts:
    """A side's pseudo-cost is the mean rise of the objective when it was pushed up by one."""

    def __init__(self, width: int) -> None:
        self.rises = doubles(2 * width)
        self.counts = doubles(2 * width)
        self.mean = 1.0  # of all observations, for a side without any
        self.observations = 0

    def note(self, side: int, rise: float, distance: float) -> None:
        rise = max(0.0, rise) / max(0.05, distance)
        self.rises[side] += rise
        self.counts[side] += 1
        self.observations += 1
        self.mean = max(1e-9, self.mean + (rise - self.mean) / min(self.observations, 1000))

    def note_failure(self, side: int, gap: float, distance: float) -> None:
        self.note(
            side, min(gap, 10 * max(self.mean, self.expected(side) * distance * 0.2)), distance
        )

    def expected(self, side: int) -> float:
        return (self.rises[side] + 0.25 * self.mean) / (self.counts[side] + 0.25)

    def samples(self, column: int) -> float:
        return min(self.counts[2 * column], self.counts[2 * column + 1])

    def product(self, up: float, down: float) -> float:
        """Of the rises in two branches. A column that raises both is best."""
        return max(1e-4 * self.mean, up) * max(1e-4 * self.mean, down)

    def score(self, column: int, part: float) -> float:
        """For a value with that fractional part."""
        up = (1 - part) * self.expected(2 * column)
        return self.product(up, part * self.expected(2 * column + 1))
