"""Branch by the point of the program with continuous columns, and cut that point off."""

from collections.abc import Callable
from math import floor

import numpy as np

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import FRACTION, OPTIMAL
from fzn_engine.lp.reals.cuts import find_cuts
from fzn_engine.lp.reals.propagator import RealRelaxed
from fzn_engine.lp.reals.table import Mask, Vector
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.stepper import Stepper

LEAST_GAIN = 1e-9
MOST_STALLS = 3  # rounds of cuts that raise the bound by less than a part of what all have
LEAST_RISE = 0.002


class ByRealPoint(Brancher):
    """It takes the fractional column whose two branches have raised the bound most, by unit."""

    def __init__(self, stepper: Stepper, relaxed: RealRelaxed) -> None:
        super().__init__(stepper)
        self.relaxed = relaxed
        self.sides = sides = relaxed.sides
        self.may_resume = True
        self.views = np.asarray(sides.views)
        self.switches = np.array([row.switch for row in relaxed.system.rows], np.int64)
        # By side, for the branch that raises it.
        self.gains, self.trials = np.zeros(2 * sides.count), np.zeros(2 * sides.count)
        self.last: tuple[int, float, float] | None = None  # a side, its step, and the value before

    def decide(self) -> Literal:
        program, bounds = self.relaxed.program, np.asarray(self.store.bounds)[self.views]
        self.store.spend(4000 + 2 * len(bounds))
        is_free = bounds[::2] < -bounds[1::2]
        is_free[: self.sides.real_count] = False
        if program.outcome != OPTIMAL or not is_free.any():
            return NONE
        point = np.clip(program.point, bounds[::2], -bounds[1::2])
        is_broken = self._broken_sides(program.point)
        parts = point - np.floor(point)
        is_split = is_free & (np.minimum(parts, 1 - parts) > FRACTION)
        if is_split.any():
            column = int(np.argmax(np.where(is_split, self._scores(parts), -1.0)))
        else:
            column = int(np.argmax(is_free * (1 + is_broken[::2].astype(int) + is_broken[1::2])))
        return self._branch(column, float(point[column]), is_broken)

    def _broken_sides(self, point: Vector) -> Mask:
        """Those that would switch on a row that the point does not satisfy."""
        node, is_broken = self.relaxed.node, np.zeros(len(self.views), bool)
        if len(node.conditional):
            violations = node.table.violations(point) + 2e-9 * node.table.is_strict
            violations = violations[: len(self.switches)]
            is_broken[self.switches[(violations > 1e-9) & (self.switches >= 0)]] = True
        return is_broken

    def _scores(self, parts: Vector) -> Vector:
        usual = (self.gains.sum() + LEAST_GAIN) / (self.trials.sum() + 1)
        rates = (self.gains + usual) / (self.trials + 1) / usual
        up, down = rates[::2] * (1 - parts), rates[1::2] * parts
        return np.asarray(np.maximum(1e-6, up) * np.maximum(1e-6, down))

    def _branch(self, column: int, value: float, is_broken: Mask) -> Literal:
        store = self.store
        self.variable = x = self.sides.views[2 * column]
        below = max(store.min(x), min(store.max(x) - 1, floor(value + FRACTION)))
        is_up = value - below > 0.5
        if is_broken[2 * column] != is_broken[2 * column + 1]:
            is_up = not is_broken[2 * column]
        elif abs(value - below) <= FRACTION and below > store.min(x):
            return store.literal(x, below)  # a whole value is closed in from both sides
        step = below + 1 - value if is_up else value - below
        side = 2 * column + (not is_up)
        self.last = (side, step, self.relaxed.value) if step > FRACTION else None
        return store.literal(x, below + 1) if is_up else store.at_most(x, below)

    def after_step(self) -> None:
        last, self.last = self.last, None
        if last is not None and abs(gain := self.relaxed.value - last[2]) < np.inf:
            self.gains[last[0]] += max(0.0, gain) / last[1]
            self.trials[last[0]] += 1


def add_cuts(relaxed: RealRelaxed, settle: Callable[[], bool], work_limit: int) -> None:
    """At the root."""
    stalls, first = 0, relaxed.value
    while relaxed.store.work < work_limit and stalls < MOST_STALLS:
        before = relaxed.value
        with np.errstate(all="ignore"):
            cuts = find_cuts(relaxed.node, relaxed.program)
        if not cuts:
            break
        relaxed.add_cuts(cuts)
        if not settle():
            return
        stalls += not relaxed.value > before + LEAST_RISE * (before - first) + LEAST_GAIN
    if relaxed.node.table.height > relaxed.node.first_cut:
        relaxed.add_cuts([])
        settle()
