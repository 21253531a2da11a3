"""Branch on a column whose value in the linear program is fractional."""

from fzn_engine.arrays import Literal, doubles
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import FRACTION, OPTIMAL
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.stepper import Stepper


class PseudoCosts(Brancher):
    """A side's pseudo-cost is the mean rise of the objective when it was pushed up by one.

    The column with the largest product of its two expected rises is chosen. A dive chooses the
    one that is nearest to rounding up instead. At a whole point the columns take its values.
    """

    def __init__(self, stepper: Stepper, relaxed: Relaxed) -> None:
        Brancher.__init__(self, stepper)
        self.relaxed = relaxed
        self.program = relaxed.program
        self.columns = relaxed.columns
        self.is_diving = False
        # By side.
        self.rises = doubles(2 * self.program.width)
        self.counts = doubles(2 * self.program.width)
        self.mean = 1.0  # of all observations, for a side without any
        self.observations = 0
        # The decision under way.
        self.side = NONE
        self.distance = 0.0
        self.value_before = 0.0

    def decide(self) -> Literal:
        self.side = NONE
        if self.relaxed.outcome != OPTIMAL:
            return NONE
        column = self._best_column()
        return self._follow_point() if column == NONE else self._branch(column)

    def _expected(self, side: int) -> float:
        return (self.rises[side] + 0.5 * self.mean) / (self.counts[side] + 0.5)

    def _best_column(self) -> int:
        point = self.program.point
        best: int = NONE
        best_score = -1.0
        self.store.spend(10 + (self.program.loaded.size >> 1))
        for row in range(self.program.loaded.size):
            column = self.program.simplex.factor.basis[row]
            if column >= self.program.width:
                continue
            down = point[column] % 1.0
            if not FRACTION < down < 1 - FRACTION or not self._is_inside(column):
                continue
            score = down
            if not self.is_diving:
                least = 1e-4 * self.mean
                score = max(least, (1 - down) * self._expected(2 * column))
                score *= max(least, down * self._expected(2 * column + 1))
            if score > best_score:
                best = column
                best_score = score
        return best

    def _is_inside(self, column: int) -> bool:
        value = self.program.point[column]
        return self.columns.least(2 * column) < value < -self.columns.least(2 * column + 1)

    def _branch(self, column: int) -> Literal:
        value = self.program.point[column]
        down = value % 1.0
        below: int = int(value - down)
        goes_up = down > 0.3
        self.side = 2 * column + (0 if goes_up else 1)
        self.distance = 1 - down if goes_up else down
        self.value_before = self.relaxed.value
        return self._push(self.side, below + 1 if goes_up else -below)

    def _push(self, side: int, value: int) -> Literal:
        value = max(self.columns.least(side) + 1, min(-self.columns.least(side ^ 1), value))
        self.variable = 2 * self.store.owner(self.columns.view.at[side])
        return self.columns.at_least(side, value)

    def _follow_point(self) -> Literal:
        """Literals that are up come first, since they settle the most."""
        columns = self.columns
        chosen: int = NONE
        self.store.spend(self.program.width >> 1)
        for column in range(self.program.width):
            is_free = columns.least(2 * column) < -columns.least(2 * column + 1)
            if is_free and column != self.program.goal:
                if self.program.point[column] > columns.least(2 * column) + 0.5:
                    return self._push(2 * column, int(_nearest(self.program.point[column])))
                chosen = column if chosen == NONE else chosen
        if chosen == NONE:
            return NONE
        return self._push(2 * chosen + 1, -columns.least(2 * chosen))

    def after_step(self) -> None:
        if self.side == NONE or self.program.goal == NONE:
            return
        rise = self.relaxed.value - self.value_before
        if not self.stepper.consistent:
            gap = -self.columns.least(2 * self.program.goal + 1) - self.value_before
            rise = max(rise, min(gap, 10 * self.mean))
        rise = max(0.0, rise) / max(0.05, self.distance)
        self.rises[self.side] += rise
        self.counts[self.side] += 1
        self.observations += 1
        self.mean = max(1e-9, self.mean + (rise - self.mean) / min(self.observations, 1000))
        self.side = NONE


def _nearest(value: float) -> float:
    return value + 0.5 - (value + 0.5) % 1.0
