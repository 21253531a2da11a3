"""The program's propagator where there are reals: rows with conditions, and exact proofs."""

from math import inf

import numpy as np

from fzn_engine.core.constants import FOREVER, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.lp.columns import ColumnTable
from fzn_engine.lp.constants import INFEASIBLE, LOOSEST_TOLERANCE, OPTIMAL, REAL_TOLERANCE
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.lp.reals.node import FIRST_COLUMN, NodeRows
from fzn_engine.lp.reals.program import ChangingProgram
from fzn_engine.lp.reals.sums import exact_sum
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.lp.reals.tangents import Tangents
from fzn_engine.propagators.reals.system import Row
from fzn_engine.propagators.resting import Resting
from fzn_engine.rational import ONE, Fraction, double

TILT = 1e-8  # of a scaled cost
MOST_REST = 30
MANY_TERMS = 5000
PATIENCE = 1000  # of work, for each term
LEAST_RISE = 1e-10  # of the objective's bound, as a part of it
LEAST_CLOSING = 0.02  # of the gap, for a bound that the program itself will see


class RealRelaxed(Relaxed):
    """It watches its columns too, since nothing else can tell whether the reals have values."""

    program: ChangingProgram

    def __init__(
        self, engine: Engine, node: NodeRows, columns: ColumnTable, goal: int, costs: Row | None
    ) -> None:
        """`costs` is row 0 in rationals, unless that has only integers."""
        self.node, self.system, self.sides, self.costs = node, node.system, node.sides, costs
        first_face = node.places.start + node.first_faces[0]
        terms = len(node.table.weights)
        # In a large program, the rows that never change may wait in the pool as any others do.
        own = [*node.conditional.tolist(), *range(node.first_faces[0], node.table.height)]
        kept = [node.places[row] for row in own] if terms > MANY_TERMS else list(node.places)
        program = ChangingProgram(node.pool, columns.box(), goal, kept, first_face, 1)
        super().__init__(engine, program, columns)
        self.most_rest, self.tolerance = MOST_REST, REAL_TOLERANCE
        # By column of the system.
        self.scale: Vector = np.asarray(program.scale)[FIRST_COLUMN:][: self.sides.count]
        self.point: Vector = np.zeros(self.sides.count)
        curved = [x for curve in self.system.curves for x in curve.columns]
        split = [x for one in self.system.splittings for x in one.columns]
        for column in curved + self.system.pinned + split:
            program.limits.is_followed[FIRST_COLUMN + column] = True
        self.tangents = Tangents(node, program)
        # A long solve waits a little, so that a solution which is at hand comes before it.
        self.asleep_until = self.store.work + PATIENCE * terms if terms > MANY_TERMS else 0
        self.first_bound = -inf  # the first that it proved of the objective
        self.least_loss = 0.0  # of the program's value, in a proof since then
        self.follow_engine()

    def watch(self) -> None:
        is_followed = self.program.limits.is_followed
        sides = [x for x in range(2, 2 * (FIRST_COLUMN + self.sides.count)) if is_followed[x >> 1]]
        sides += [2 * self.program.goal + 1] if self.program.goal != NONE else []
        for view in sorted({self.columns.view.at[side] for side in sides}):
            self.engine.watch_lower(view, self)

    def propagate(self) -> bool:
        if self.budget:
            return super().propagate()
        return self.store.work < self.asleep_until or Resting.propagate(self)

    def follow_engine(self) -> None:
        if self.outcome == OPTIMAL:
            self.node.points[1] = self.point
        self.program.is_rewritten |= self.node.follow_engine()
        super().follow_engine()

    def check(self) -> bool:
        program = self.program
        self.follow_engine()
        with np.errstate(all="ignore"):
            if self._solve(self.tolerance) == INFEASIBLE:
                self.row.clear()
                program.add_ray(self.row, 1.0)
                slack = self.row.slack(NONE)
                if not self.refute(self._exact_slack(False) if slack == inf else slack):
                    return False
                # It may have been rounding alone that looked infeasible.
                if self._solve(LOOSEST_TOLERANCE) == INFEASIBLE:
                    return self.refute(self._exact_slack(not self.system.curves))
            if self.outcome != OPTIMAL or program.goal == NONE or not self.note_value():
                return True
            return program.limits.is_far or self._bound_objective()

    def _solve(self, tolerance: float) -> int:
        work = self.budget or FOREVER >> 1
        self.outcome = self.program.solve_within(tolerance, work)
        while self.outcome == OPTIMAL and self.tangents.add(self.cutoff()):
            self.outcome = self.program.solve_within(tolerance, work)
        if self.outcome == OPTIMAL:
            point = np.asarray(self.program.point)[FIRST_COLUMN:][: self.sides.count]
            given = np.asarray(self.program.limits.given)[2 * FIRST_COLUMN :][: 2 * len(point)]
            # Huge weights overflow, and any point may be proposed.
            self.point = np.clip(np.where(np.isnan(point), 0.0, point), given[::2], -given[1::2])
        return self.outcome

    def _bound_objective(self) -> bool:
        self.program.tilt(TILT)
        self.program.combine_duals(self.row)
        least, cutoff = -self.row.slack(self.program.goal), self.cutoff()
        # On a wide column, rounding alone can cost more than the gap.
        is_beyond = self.value > cutoff >= least and not self.system.curves
        if least == -inf or is_beyond:
            least = -self._exact_slack(is_beyond)
        if self.first_bound == -inf and not self.store.level and least > -inf:
            self.first_bound, self.least_loss = least, abs(self.value - least)
        # One proof may lose much to the tilt. What all of them lose is rounding.
        self.least_loss = min(self.least_loss, abs(self.value - least))
        step = LEAST_RISE * (1 + abs(least))
        if self.program.limits.is_followed[FIRST_COLUMN + (self.system.objective >> 1)]:
            step += LEAST_CLOSING * min(cutoff - least, 1 + abs(least))
        return self.bound_goal(least, step)

    def _exact_slack(self, cancels_all: bool) -> float:
        """Make the row afresh in rationals, so that columns which lack a bound cancel."""
        program, goal = self.program, NONE if self.outcome == INFEASIBLE else self.program.goal
        multipliers = np.asarray(program.multipliers(self.outcome))
        used = np.flatnonzero(multipliers)
        rows = [self._exact_row(row, multipliers[row] < 0) for row in used.tolist()]
        is_open = np.isinf(np.asarray(self.box.least)).reshape(-1, 2).any(1)
        factors = np.where(
            [row.relation == "=" for row in rows], multipliers[used], abs(multipliers[used])
        )
        table = RowTable(rows, program.width)
        total = exact_sum(table, factors, is_open | cancels_all, self.store.spend)
        unit = ONE if goal == NONE or total is None else -total.terms.get(goal, Fraction(0))
        if total is None or unit <= 0:
            return inf
        self.row.clear_terms()
        for column, weight in total.terms.items():
            self.row.add_term(double(weight / unit), column)
        self.row.add_side(double(total.side / unit))
        return self.row.slack(goal)

    def _exact_row(self, row: int, is_lower: bool) -> Row:
        rows, place = self.program.rows, row - self.node.places.start
        if row == 0 and self.costs is not None:
            return self.costs
        if 0 <= place < self.node.first_faces[0]:
            given = self.node.table.rows[place]
            terms = {FIRST_COLUMN + x: weight for x, weight in given.terms.items()}
            return Row(terms, given.relation, given.side, TRUE)
        is_equation = rows.least.at[row] == rows.most.at[row]
        sign = -1 if is_lower and not is_equation else 1
        places = range(rows.start.at[row], rows.start.at[row + 1])
        terms = {
            rows.column.at[i]: sign * Fraction(rows.weight.at[i])
            for i in places
            if rows.weight.at[i]
        }
        return Row(
            terms, "=" if is_equation else "<=", sign * Fraction(rows.limit(2 * row + is_lower))
        )

    def record_conditions(self) -> None:
        first, premises = self.node.places.start, self.node.premises
        halves = self.row.added.to_list() if premises else []
        for side in sorted({x for half in halves for x in premises.get((half >> 1) - first, ())}):
            self.record_bound(2 * FIRST_COLUMN + side)

    def unmet_side(self) -> int:
        side = self.node.broken_switch(self.point)
        return NONE if side == NONE else 2 * FIRST_COLUMN + side
