"""Reliability branching: try both branches of a column until its pseudo-costs can be trusted."""

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import DOUBTFUL, ENDLESS, INFEASIBLE
from fzn_engine.lp.pseudo_costs import PseudoCosts
from fzn_engine.lp.simplex.snapshot import Snapshot
from fzn_engine.lp.tree.bounding import Bounding

RELIABLE = 4  # samples of each branch
LOOKAHEAD = 6  # tries in a row that find nothing better


class Branching:
    def __init__(self, bounding: Bounding, costs: PseudoCosts) -> None:
        self.bounding = bounding
        self.program = bounding.program
        self.propagation = bounding.propagation
        self.box = bounding.box
        self.store = bounding.store
        self.costs = costs
        self.credit = 0  # the work that it may spend on tries
        self.try_work = 0  # for one
        # A side that must rise to a value, since the other branch has been refuted; or NONE.
        self.forced = NONE
        self.forced_value = 0.0

    def choose(self) -> int:
        """Among the fractional columns."""
        fractional, point = self.bounding.fractional, self.program.point
        best: int = NONE
        best_score = -1.0
        untried = []
        self.forced = NONE
        self.store.spend(10 + 4 * fractional.size)
        for k in range(fractional.size):
            column = fractional.at[k]
            score = self.costs.score(column, point[column] - self.box.floor(point[column]))
            if self.credit > 0 and self.costs.samples(column) < RELIABLE and fractional.size > 1:
                untried.append((-score, column, point[column]))
            elif score > best_score:
                best, best_score = column, score
        return self._choose_by_trying(sorted(untried), best, best_score) if untried else best

    def _choose_by_trying(
        self, untried: list[tuple[float, int, float]], best: int, best_score: float
    ) -> int:
        value: float
        column: int
        before = self.bounding.value
        left: int = LOOKAHEAD
        for _, column, value in untried:
            if best != NONE and (not left or self.credit <= 0):
                break
            below = self.box.floor(value)
            up = self._try(2 * column, below + 1, below + 1 - value, before)
            down = (
                0.0 if up == ENDLESS else self._try(2 * column + 1, -below, value - below, before)
            )
            if up == ENDLESS or down == ENDLESS:
                self.forced = 2 * column + (1 if up == ENDLESS else 0)
                self.forced_value = -below if up == ENDLESS else below + 1
                return column
            left -= 1
            if self.costs.product(up, down) > best_score:
                best, best_score, left = column, self.costs.product(up, down), LOOKAHEAD
        self.bounding.value = before
        return best

    def _try(self, side: int, value: float, distance: float, before: float) -> float:
        """By how much the objective rises. It is endless only if the branch has been refuted."""
        bounding, program = self.bounding, self.program
        started, mark = self.store.work, self.propagation.sides.size
        program.follow()
        snapshot = Snapshot(program.basis)
        program.is_trying = True
        self.propagation.tighten(side, value)
        outcome = bounding.solve(self.try_work, bounding.is_proving)
        program.is_trying = False
        rise = max(0.0, bounding.value - before) + self.inference_worth(mark)
        if outcome in (INFEASIBLE, DOUBTFUL):
            self.costs.note_failure(side, bounding.cutoff - before, distance)
            rise = ENDLESS if outcome == INFEASIBLE else 10 * self.costs.mean
        else:
            self.costs.note(side, rise, distance)
        self.propagation.undo(mark)
        program.follow()
        snapshot.restore()
        self.credit -= self.store.work - started
        return rise

    def inference_worth(self, mark: int) -> float:
        """Where the objective hardly moves, the bounds that a branch tightens break the ties."""
        return 1e-9 * (1 + abs(self.bounding.value)) * (self.propagation.sides.size - mark)
