"""From a point of the small program to one of the large. Nothing is claimed of it."""

from fzn_engine.arrays import Doubles, doubles
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.presolve.lines import Line


class Restoration:
    def __init__(self, box: ColumnBox) -> None:
        """A column keeps the bounds in that box from when it goes."""
        self.box = box
        self.kept: list[int] = []  # by column of the small program
        self.steps: list[tuple[int, list[tuple[dict[int, float], float, float]]]] = []

    def note(self, column: int, lines: list[Line]) -> None:
        """It goes, and is not fixed. It will get a value that suits these rows."""
        self.steps.append((column, [(dict(line.weights), line.least, line.most) for line in lines]))

    def restore(self, small: Doubles) -> Doubles:
        least = self.box.least
        point: Doubles = doubles(self.box.count)
        column: int
        for column in range(self.box.count):
            point[column] = max(least[2 * column], min(0.0, -least[2 * column + 1]))
        for k in range(len(self.kept)):
            column = self.kept[k]
            point[column] = (
                self.box.floor(small[k] + 0.5) if self.box.is_whole[column] else small[k]
            )
        self.box.store.spend(4 * self.box.count + 50 * len(self.steps))
        for column, rows in reversed(self.steps):
            for weights, low, high in rows:
                self._mend(point, column, weights, low, high)
            point[column] = max(least[2 * column], min(point[column], -least[2 * column + 1]))
        return point

    def _mend(
        self, point: Doubles, column: int, weights: dict[int, float], low: float, high: float
    ) -> None:
        other: int
        weight: float
        rest: float = 0.0
        for other, weight in weights.items():
            rest += weight * point[other] if other != column else 0.0
        weight = weights[column]
        if not low <= rest + weight * point[column] <= high:
            point[column] = ((low if rest + weight * point[column] < low else high) - rest) / weight
