"""With the integers fixed: find values for the continuous variables, or split their box."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from fzn_engine.arrays import Doubles, Literal, Longs
from fzn_engine.core.constants import FALSE, FOREVER, NONE, RECORDED
from fzn_engine.lp.constants import FINEST_TOLERANCE, OPTIMAL, UNFINISHED
from fzn_engine.lp.reals.node import FIRST_COLUMN
from fzn_engine.lp.reals.propagator import MANY_TERMS, RealRelaxed
from fzn_engine.lp.reals.table import Vector
from fzn_engine.portfolio.reals.gap import Gap
from fzn_engine.portfolio.reals.leaf import Leaf
from fzn_engine.portfolio.reals.newton import Newton
from fzn_engine.portfolio.reals.points import Points
from fzn_engine.portfolio.reals.rays import has_ray
from fzn_engine.portfolio.reals.splits import Splits
from fzn_engine.propagators.reals.grid import cell, edge
from fzn_engine.search.brancher import Completion
from fzn_engine.search.settings import Settings
from fzn_engine.search.stepper import Stepper

NOISE = 1e-13  # the violation of a point that is taken as the simplex gives it
NOISES = (NOISE, 1e-9, 1e-7, 1e-5)  # of a scaled value, in one that has come through presolve
CONVERGED = 1e-12  # a local step that leaves more would only be living off the tolerance
COARSE = 1e-8  # a violation that calls for the simplex's finest tolerance
MOST_REST = 30  # nodes between two local steps that fail
NEARLY = 1e-4  # a point with no greater violation gets a local step sooner
DESCENTS = 40


class RealCompletion(Completion):
    """Make it at the propagated root."""

    @np.errstate(all="ignore")
    def __init__(self, stepper: Stepper, relaxed: RealRelaxed, settings: Settings) -> None:
        super().__init__(stepper)
        self.engine = stepper.engine
        self.system = system = relaxed.system
        self.tolerance = settings.float_tolerance
        self.relaxed = relaxed
        self.points = Points(self.relaxed.node, self.tolerance)
        self.newton = Newton(self.points)
        self.splits = Splits(self.points)
        self.objective = system.objective if system.has_real_objective else NONE
        self.gap = Gap(self.relaxed, settings.float_gap) if self.objective != NONE else None
        self.sign = -1 if system.objective & 1 else 1
        self.solution: Vector = np.zeros(0)
        self.values: list[float] = []  # of the continuous columns, in the last solution
        self.suggestion: Vector | None = None
        self.is_unbounded = False
        self.solutions = 0
        self.best_cost = inf
        self.first_cutoff = stepper.cutoff
        self.abandoned = 0  # boxes that were neither solved nor refuted
        self.rest = self.rest_left = 0
        self.has_leaf: int = self.store.new_cells(1, 0)  # a cell: solved on this branch

    def suggest(self, point: "Doubles | None") -> None:
        """A point of the program. That spares a large one a solve, and costs some digits."""
        self.suggestion = np.asarray(point)[FIRST_COLUMN:] if point else None

    def _take_roughly(self, point: Vector | None) -> bool:
        if point is None or len(self.points.table.weights) <= MANY_TERMS:
            return False
        if not self._is_better(point):
            return False
        scale = self.relaxed.scale
        points = (self.points.snapped(point[: len(scale)], noise * scale) for noise in NOISES)
        return any(self._take(one, self.tolerance / 4) for one in points)

    def decide(self) -> Literal:
        with np.errstate(all="ignore"):
            if row := self.points.false_row():
                self.engine.because.true(row.condition)
                return self._fail({2 * x + flip for x in row.terms for flip in (0, 1)})
            self.points.fold_integers()
            if self._take_roughly(self.suggestion):
                return NONE
            if self.store.work < self.relaxed.asleep_until and self.relaxed.outcome == UNFINISHED:
                plain = self.points.evaluated(np.zeros(self.points.real_count))
                if not (self.system.hints or self.system.splittings) and self._take(plain, NOISE):
                    return NONE
            holds = self._solve_relaxation()
            if holds and self._is_too_coarse():
                self.relaxed.tolerance = FINEST_TOLERANCE
                holds = self._solve_relaxation()
            return self._decide() if holds else FALSE

    def _is_too_coarse(self) -> bool:
        """Scaling can make a row's violation look smaller to the simplex than it is."""
        relaxed, points = self.relaxed, self.points
        if relaxed.outcome != OPTIMAL or relaxed.tolerance == FINEST_TOLERANCE:
            return False
        violations = points.table.violations(relaxed.point)[points.is_active]
        return bool(violations.max(initial=0.0) > COARSE)

    def _solve_relaxation(self) -> bool:
        self.relaxed.wake(FOREVER >> 1)
        return self.engine.propagate()

    def _decide(self) -> Literal:
        point = self._start()
        if (literal := self.splits.as_annotated(point)) != NONE:
            return self._split(literal)
        if self._take_hint(point) or self._take_as_it_is(point):
            return NONE
        literal = self.splits.of_worst_curve(point)
        is_strict = (self.points.is_active & self.points.table.is_strict).any()
        if literal == NONE or (is_strict and not self.store.cells.at[self.has_leaf]):
            self.store.set_cell(self.has_leaf, self.store.level > 0)
            leaf = Leaf(self.points)
            if self._take_exact(leaf, point):
                return NONE
            if leaf.conflict is not None:
                return self._fail(leaf.conflict)
            if self._is_as_good_as_empty(leaf):
                integers = range(2 * self.points.real_count, 2 * self.system.sides.count)
                return self._fail({*integers, *leaf.followed})
        if self._take(point, NOISE) or self._take_polished(point, literal == NONE):
            return NONE
        if literal != NONE:
            return self._split(literal)
        return NONE if self._is_program_solved() and self._take_roughly(point) else self._abandon()

    def _is_program_solved(self) -> bool:
        return self.objective == NONE or (self.relaxed.outcome == OPTIMAL and not self._is_far)

    @property
    def _is_far(self) -> bool:
        return self.relaxed.program.limits.is_far

    def _start(self) -> Vector:
        relaxed, sides = self.relaxed, self.system.sides
        if relaxed.outcome == OPTIMAL and not (self._is_far and self.system.curves):
            return self.points.snapped(relaxed.point, NOISE * relaxed.scale)
        return self.points.confined(
            np.clip(0.0, *np.array(list(map(sides.interval, range(sides.count)))).T)
        )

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
        if not self.stepper.analysis.floor:  # what an enclosure loses, the search still has
            self.abandoned += 1
        self.splits.give_up()
        return self._fail(set(range(2 * self.system.sides.count)))

    # Candidates. Each of these returns whether it has found a solution.

    def _cost(self, point: Vector) -> float:
        return float(self.sign * point[self.objective >> 1])

    def _slack(self, cost: float) -> float:
        return self.gap.below(cost) if self.gap else 0.0

    def _cell_of(self, cost: float) -> int:
        """The value of the objective's view."""
        return self.sign * cell(self.sign * cost)

    def _take(self, point: Vector, allowed: float, is_strict_known: bool = False) -> bool:
        points = self.points
        if not self._is_better(point) or self._has_left_a_pin(point):
            return False
        if not (violation := points.violation(point, is_strict_known)) <= allowed:
            return False
        tidy = points.tidied(point)
        is_harmless = self._is_better(tidy) and points.violation(tidy, is_strict_known) <= violation
        self.solution = tidy if is_harmless and not self._has_left_a_pin(tidy) else point
        return True

    def _is_better(self, point: Vector) -> bool:
        """The cutoff is a gap below the best solution, so half of that is room for rounding."""
        if self.objective == NONE:
            return True
        cost = self._cost(point)
        if not -inf < cost < self.best_cost:
            return False
        return self._cell_of(cost - self._slack(cost) / 2) <= self.stepper.cutoff

    def _has_left_a_pin(self, point: Vector) -> bool:
        ranges = ((point[x], *self.system.sides.interval(x)) for x in self.system.pinned)
        return any(not low <= value <= high for value, low, high in ranges)

    def _take_as_it_is(self, point: Vector) -> bool:
        """The program's point, unless the exact one could be visibly better."""
        if self.system.curves and not self.solutions:  # a local step can take long
            return self._take(self.points.evaluated(point), NOISE)
        is_blurred = not self.system.curves and self.points.is_blurred(point)
        return self._is_program_solved() and not is_blurred and self._take(point, NOISE)

    def _take_hint(self, point: Vector) -> bool:
        hints, point = self.system.hints, point.copy()
        if not hints or self.solutions:
            return False
        point[list(hints)] = list(hints.values())
        point = self.newton.polish(self.points.confined(point), NONE, inf, list(hints))
        return any(self._take(one, CONVERGED) for one in self._sharpened(point, list(hints)))

    def _take_exact(self, leaf: Leaf, start: Vector) -> bool:
        is_linear, node = not self.system.curves, self.relaxed.node
        may_fall = (
            self.objective != NONE and self.system.sides.least_at_root(self.objective) == -inf
        )
        optimises = not (may_fall and (not is_linear or has_ray(node)))
        points = leaf.solutions(start, optimises)
        return any(self._take(point, CONVERGED, is_linear) for point in points)

    def _is_as_good_as_empty(self, leaf: Leaf) -> bool:
        """Whether all that beats the best solution lies nearer to a strict row than is printed."""
        if self.gap is None or self.system.curves or self.stepper.cutoff == self.first_cutoff:
            return False
        most = edge(self.stepper.cutoff + 1)
        return leaf.least_cost >= most - self.gap.for_margins(most)

    def _take_polished(self, point: Vector, is_last_try: bool) -> bool:
        is_bettering = self.objective != NONE and self.solutions > 0
        if is_bettering and not self.system.curves:
            return False
        allowed = self.tolerance if is_last_try and not is_bettering else CONVERGED
        self.rest_left -= 5 if max(self.points.curve_violations(point), default=0.0) < NEARLY else 1
        if self.rest_left >= 0 and not is_last_try:
            return False
        if not any(self._take(one, allowed) for one in self._polished(point, is_last_try)):
            self.rest = self.rest_left = min(MOST_REST, self.rest + 1)
            return False
        self.rest = self.rest_left = 0
        if is_bettering:  # the first solution is not held back
            self._descend()
        return True

    def _polished(self, point: Vector, is_last_try: bool) -> Iterator[Vector]:
        """The program's point may lie where a curve is too steep, so a plain one is tried too."""
        most = inf if self.objective == NONE else edge(self.stepper.cutoff + 1)
        evaluated = self.points.evaluated(point)
        plain = [self.points.evaluated(np.ones(len(point)))] if is_last_try else []
        for start in evaluated, point, *plain:
            yield from self._sharpened(self.newton.polish(start, self.objective, most))
        yield evaluated
        yield point

    def _sharpened(self, point: Vector, kept: Sequence[int] = ()) -> Iterator[Vector]:
        """A local step leaves errors that are small beside 1, and maybe not beside tiny values."""
        has_converged, points = self.newton.has_converged, self.points
        yield point
        yield points.evaluated(point)
        for noise in (0.0, NOISE, 1e-6) if has_converged else ():
            start = points.snapped(point, noise * points.units)
            if not noise or (start != point).any():
                yield self.newton.sharpen(start, kept)
                yield self.newton.sharpen(points.evaluated(start), kept)

    def _descend(self) -> None:
        """Ask the local step for ever lower costs, with a stride that follows its success."""
        cost = self._cost(self.solution)
        stride = 1e5 * self._slack(cost)
        for _ in range(DESCENTS):
            point = self.newton.polish(self.solution, self.objective, cost - stride)
            better = (one for one in self._sharpened(point) if self._cost(one) < cost - stride / 2)
            if any(self._take(one, CONVERGED) for one in better):
                cost, stride = self._cost(self.solution), 2 * stride
            elif (stride := stride / 5) < self._slack(cost) / 100:
                return

    def admits(self, values: list[float], cost: int) -> bool:
        """Whether another search's reals fit the integers, which are fixed."""
        with np.errstate(all="ignore"):
            self.relaxed.node.follow_engine()
            self.points.fold_integers()
            point = self.points.confined(np.array(values))
            fits = self.points.violation(point, True) <= self.tolerance
        if self.gap is not None:
            # The cost is a gap below the value. The finder's gap follows its own bounds.
            own = self._cost(point)
            widest = self.gap.part * max(1.0, abs(own)) + self.gap.below(own)
            fits = fits and self._cell_of(own - widest) <= cost <= self._cell_of(own) + 1
        return fits and point[: len(values)].tolist() == values and not self.points.false_row()

    def keep(self, best: Longs) -> None:
        node, count = self.relaxed.node, self.points.real_count
        self.values = (self.solution[:count] + 0.0).tolist()  # which turns -0.0 into 0.0
        self.solutions += 1
        node.touch(self.solution)
        for column, value in enumerate(self.values):
            best[self.system.sides.views[2 * column] >> 1] = cell(value)
        if self.objective != NONE:
            self.best_cost = cost = self._cost(self.solution)
            worth = self._cell_of(cost - self._slack(cost)) + 1
            best[self.stepper.objective >> 1] = self.sign * worth
        is_due = not self._is_program_solved() or self._is_far
        is_due = is_due or self.solutions.bit_count() == 1
        if (
            is_due
            and self.system.objective != NONE
            and self.system.sides.least_at_root(self.system.objective) == -inf
        ):
            with np.errstate(all="ignore"):
                self.is_unbounded = has_ray(node)

    def statistics(self) -> dict[str, int]:
        return {"abandonedBoxes": self.abandoned}
