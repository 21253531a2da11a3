"""With the integers fixed: find values for the continuous variables, or split their box."""

from collections.abc import Iterator
from math import inf

import numpy as np

from fzn_engine.arrays import Literal, Longs
from fzn_engine.core.constants import FALSE, NONE, RECORDED
from fzn_engine.lp.constants import OPTIMAL
from fzn_engine.lp.reals.program import FINEST_TOLERANCE
from fzn_engine.lp.reals.propagator import RealRelaxed
from fzn_engine.lp.reals.table import Vector
from fzn_engine.portfolio.reals.margins import Margins
from fzn_engine.portfolio.reals.newton import Newton
from fzn_engine.portfolio.reals.points import Points
from fzn_engine.portfolio.reals.rays import has_ray
from fzn_engine.portfolio.reals.splits import Splits
from fzn_engine.propagators.reals.grid import cell, edge
from fzn_engine.propagators.reals.system import System
from fzn_engine.search.brancher import Completion
from fzn_engine.search.settings import Settings
from fzn_engine.search.stepper import Stepper

AIM = 1e-3  # the part of the tolerance that a point may use while its box can still be split
CONVERGED = 1e-12  # a local step that leaves more would only be living off the tolerance
MOST_REST = 30  # nodes between two local steps that fail
NEARLY = 1e-4  # a point with no greater fault gets a local step sooner
DESCENTS = 40


class RealCompletion(Completion):
    """Make it at the propagated root."""

    @np.errstate(all="ignore")
    def __init__(self, stepper: Stepper, system: System, settings: Settings) -> None:
        super().__init__(stepper)
        self.engine = stepper.engine
        self.system = system
        self.tolerance = settings.float_tolerance
        self.gap = settings.float_gap
        self.relaxed = RealRelaxed(self.engine, system)
        self.relaxed.post(self.engine)
        self.points = Points(self.relaxed.node)
        self.newton = Newton(self.points)
        self.splits = Splits(self.points)
        self.objective = system.objective if system.has_real_objective else NONE
        self.sign = -1 if system.objective & 1 else 1
        self.solution: Vector = np.zeros(0)
        self.solutions = 0
        self.abandoned = 0  # boxes that were neither solved nor refuted
        self.rest = self.rest_left = 0
        self.has_margin: int = self.store.new_cells(1, 0)  # a cell: tried on this branch

    def decide(self) -> Literal:
        with np.errstate(all="ignore"):
            if row := self.points.false_row():
                self.engine.because.true(row.condition)
                return self._fail({2 * x + flip for x in row.terms for flip in (0, 1)})
            holds = self._solve_relaxation()
            if holds and self._is_too_coarse():
                self.relaxed.tolerance = FINEST_TOLERANCE
                holds = self._solve_relaxation()
            return self._decide() if holds else FALSE

    def _is_too_coarse(self) -> bool:
        """Scaling can make a row's violation look smaller to the simplex than it is."""
        program, points = self.relaxed.program, self.points
        if program.outcome != OPTIMAL or self.relaxed.tolerance == FINEST_TOLERANCE:
            return False
        violations = points.table.violations(program.point)[points.is_active]
        return bool(violations.max(initial=0.0) > 10 * AIM * self.tolerance)

    def _solve_relaxation(self) -> bool:
        relaxed, was_eager = self.relaxed, self.relaxed.is_eager
        relaxed.is_eager = True
        self.engine.enqueue(relaxed.id)
        try:
            return self.engine.propagate()
        finally:
            relaxed.is_eager = was_eager

    def _decide(self) -> Literal:
        point = self._start()
        if (literal := self.splits.as_annotated(point)) != NONE:
            return self._split(literal)
        allowed = AIM * self.tolerance
        if self._take_hint(point, allowed) or self._take(point, allowed):
            return NONE
        literal = self.splits.of_worst_curve(point)
        is_strict = (self.points.is_active & self.points.table.is_strict).any()
        if literal == NONE or (is_strict and not self.store.cells.at[self.has_margin]):
            self.store.set_cell(self.has_margin, self.store.level > 0)
            margins = Margins(self.points)
            widest = margins.widest()
            if widest is not None and self.points.fault(widest) <= allowed:
                if self._take_widest(margins, point, widest, allowed):
                    return NONE
            elif (sides := margins.refutation()) is not None:
                return self._fail(sides)
        if self._take_polished(point, literal == NONE):
            return NONE
        return self._abandon() if literal == NONE else self._split(literal)

    def _start(self) -> Vector:
        node, program = self.relaxed.node, self.relaxed.program
        if program.outcome == OPTIMAL and not (program.is_far and self.system.curves):
            return self.points.confined(program.point)
        return self.points.confined(np.clip(0.0, node.now[::2], -node.now[1::2]))

    def _split(self, literal: Literal) -> Literal:
        self.variable = self.system.sides.views[2 * self.splits.column]
        return literal

    def _fail(self, sides: set[int]) -> Literal:
        for side in sorted(sides):
            self.system.sides.because_of(side)
        self.store.fail(RECORDED, self.engine.because.record())
        return FALSE

    def _abandon(self) -> Literal:
        """Treat the box as empty, and so give up any claim to a proof."""
        self.abandoned += 1
        self.splits.give_up()
        return self._fail(set(range(2 * self.system.sides.count)))

    # Candidates. Each of these returns whether it has found a solution.

    def _cost(self, point: Vector) -> float:
        return float(self.sign * point[self.objective >> 1])

    def _slack(self, cost: float) -> float:
        return self.gap * max(1.0, abs(cost))

    def _cell_of(self, cost: float) -> int:
        """The value of the objective's view."""
        return self.sign * cell(self.sign * cost)

    def _take(self, point: Vector, allowed: float) -> bool:
        """The cutoff is a gap below the best solution, so half of that is room for rounding."""
        if self.objective != NONE:
            cost = self._cost(point)
            if (
                not abs(cost) < inf
                or self._cell_of(cost - self._slack(cost) / 2) > self.stepper.cutoff
            ):
                return False
        if not self.points.fault(point) <= allowed or self._has_left_a_pin(point):
            return False
        self.solution = self.points.tidied(point, allowed)
        return True

    def _has_left_a_pin(self, point: Vector) -> bool:
        ranges = ((point[x], *self.system.sides.interval(x)) for x in self.system.pinned)
        return any(not low <= value <= high for value, low, high in ranges)

    def _take_hint(self, point: Vector, allowed: float) -> bool:
        hints, point = self.system.hints, point.copy()
        if not hints or self.solutions:
            return False
        point[list(hints)] = list(hints.values())
        point = self.newton.polish(self.points.confined(point), NONE, inf, list(hints))
        return self._take(point, allowed)

    def _take_widest(self, margins: Margins, point: Vector, widest: Vector, allowed: float) -> bool:
        if self.objective != NONE:
            # The best value may lie on a strict row, where it can only be approached.
            near = margins.widest(self._cost(point) + self._slack(self._cost(point)) / 4)
            if near is not None and self._take(self.points.confined(near), allowed):
                return True
        return self._take(self.points.confined(widest), allowed)

    def _take_polished(self, point: Vector, is_last_try: bool) -> bool:
        is_bettering = self.objective != NONE and self.solutions > 0
        allowed = self.tolerance if is_last_try and not is_bettering else CONVERGED
        self.rest_left -= 5 if max(self.points.curve_faults(point), default=0.0) < NEARLY else 1
        if self.rest_left >= 0 and not is_last_try:
            return False
        if not any(self._take(one, allowed) for one in self._polished(point, is_last_try)):
            self.rest = self.rest_left = min(MOST_REST, self.rest + 1)
            return False
        self.rest = self.rest_left = 0
        if self.objective != NONE:
            self._descend()
        return True

    def _polished(self, point: Vector, is_last_try: bool) -> Iterator[Vector]:
        """The program's point may lie where a curve is too steep, so a plain one is tried too."""
        most = inf if self.objective == NONE else edge(self.stepper.cutoff + 1)
        plain = [self.points.evaluated(np.ones(len(point)))] if is_last_try else []
        for start in point, *plain:
            polished = self.newton.polish(start, self.objective, most)
            yield polished
            yield self.points.evaluated(polished)
        yield point

    def _descend(self) -> None:
        """Ask the local step for ever lower costs, with a stride that follows its success."""
        cost = self._cost(self.solution)
        stride = 0.1 * max(1.0, abs(cost))
        for _ in range(DESCENTS):
            point = self.newton.polish(self.solution, self.objective, cost - stride)
            if self._cost(point) < cost - stride / 2 and self._take(point, CONVERGED):
                cost, stride = self._cost(self.solution), 2 * stride
            elif (stride := stride / 5) < self._slack(cost) / 100:
                return

    def keep(self, best: Longs) -> None:
        node, count, slots = self.relaxed.node, self.points.real_count, self.system.slots
        reals = self.solution[:count] + 0.0  # which turns -0.0 into 0.0
        self.solutions += 1
        node.touch(self.solution)
        for column, value in enumerate(reals.tolist()):
            best[self.system.sides.views[2 * column] >> 1] = cell(value)
        np.asarray(best)[slots.start : slots.stop - 1] = reals.view(np.int64)
        if self.objective != NONE:
            cost = self._cost(self.solution)
            worth = self._cell_of(cost - self._slack(cost)) + 1
            best[self.stepper.objective >> 1] = self.sign * worth
        is_due = self.relaxed.program.is_far or self.solutions.bit_count() == 1
        if is_due and self.system.objective != NONE and node.at_root[self.system.objective] == -inf:
            with np.errstate(all="ignore"):
                best[slots.stop - 1] = has_ray(node)

    def statistics(self) -> dict[str, int]:
        node = self.relaxed.node
        return {
            "pivots": self.relaxed.program.simplex.pivots,
            "cuts": node.table.height - node.first_cut,
            "abandonedBoxes": self.abandoned,
        }
