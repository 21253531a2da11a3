"""Have the engine branch on a column whose value in the linear program is fractional."""

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import FRACTION, OPTIMAL
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.lp.pseudo_costs import PseudoCosts
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.stepper import Stepper


class ByPoint(Brancher):
    """The column with the best pseudo-costs is chosen. A dive chooses the one that is nearest to
    rounding up instead. At a whole point the columns take its values.
    """

    def __init__(self, stepper: Stepper, relaxed: Relaxed) -> None:
        Brancher.__init__(self, stepper)
        self.relaxed = relaxed
        self.program = relaxed.program
        self.box = relaxed.box
        self.columns = relaxed.columns
        self.costs = PseudoCosts(self.program.width)
        self.may_resume = relaxed.columns.reals is not None
        self.is_diving = False
        # The decision under way.
        self.side = NONE
        self.distance = 0.0
        self.value_before = 0.0

    def decide(self) -> Literal:
        self.side = NONE
        if self.relaxed.outcome != OPTIMAL:
            return NONE
        column = self._best_column()
        if column != NONE:
            return self._branch(column)
        side = self.relaxed.unmet_side()
        return self._follow_point() if side == NONE else self._push(side ^ 1, 1.0)

    def _best_column(self) -> int:
        point = self.program.point
        best: int = NONE
        best_score = -1.0
        self.store.spend(10 + (self.program.pool.loaded.size >> 1))
        for place in range(self.program.pool.loaded.size):
            column = self.program.simplex.factor.basis[place]
            if column >= self.program.width or not self.box.is_whole[column]:
                continue
            down = point[column] - self.box.floor(point[column])
            if FRACTION < down < 1 - FRACTION and self._is_inside(column):
                score = down if self.is_diving else self.costs.score(column, down)
                if score > best_score:
                    best, best_score = column, score
        return best

    def _is_inside(self, column: int) -> bool:
        value = self.program.point[column]
        return self.columns.least(2 * column) < value < -self.columns.least(2 * column + 1)

    def _branch(self, column: int) -> Literal:
        below = self.box.floor(self.program.point[column])
        down = self.program.point[column] - below
        goes_up = down > 0.3
        self.side = 2 * column + (0 if goes_up else 1)
        self.distance = 1 - down if goes_up else down
        self.value_before = self.relaxed.value
        return self._push(self.side, below + 1 if goes_up else -below)

    def _push(self, side: int, value: float) -> Literal:
        view = self.columns.view.at[side]
        bound = min(self.store.max(view), self.columns.view_bound(side, value))
        self.variable = 2 * self.store.owner(view)
        return self.store.literal(view, max(self.store.min(view) + 1, bound))

    def _follow_point(self) -> Literal:
        """Literals that are up come first, since they settle the most."""
        columns, point = self.columns, self.program.point
        chosen: int = NONE
        self.store.spend(self.program.width >> 1)
        for column in range(self.program.width):
            is_free = columns.least(2 * column) < -columns.least(2 * column + 1)
            if is_free and self.box.is_whole[column] and column != self.program.goal:
                if point[column] - columns.least(2 * column) > 0.5:
                    return self._push(2 * column, self.box.floor(point[column] + 0.5))
                chosen = column if chosen == NONE else chosen
        if chosen == NONE:
            return NONE
        return self._push(2 * chosen + 1, -columns.least(2 * chosen))

    def after_step(self) -> None:
        if self.side != NONE and self.program.goal != NONE:
            if self.stepper.consistent:
                self.costs.note(self.side, self.relaxed.value - self.value_before, self.distance)
            else:
                gap = self.relaxed.cutoff() - self.value_before
                self.costs.note_failure(self.side, gap, self.distance)
        self.side = NONE
