"""The linear program with continuous columns, as a propagator.

As with the integers' program, the simplex only proposes multipliers. The row that they give is
propagated with every rounding error counted against it, and is explained by bounds and conditions.
"""

from math import floor, inf
from typing import NamedTuple

import numpy as np

from fzn_engine.arrays import View
from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.lp.constants import INFEASIBLE, OPTIMAL, UNFINISHED
from fzn_engine.lp.reals.node import Fact, NodeRows
from fzn_engine.lp.reals.program import LOOSEST_TOLERANCE, TOLERANCE, RealProgram
from fzn_engine.lp.reals.sums import ROUNDING, RoundedSum, exact_sum, rounded, rounded_sum
from fzn_engine.lp.reals.table import Mask, Places, Vector
from fzn_engine.propagators.reals.system import Row, System
from fzn_engine.propagators.resting import Resting

MOST_REST = 30
PROOF_WORK = 20_000
MANY_TERMS = 20_000
PATIENCE = 1000  # of work, for each term
LEAST_RISE = 1e-10  # of the objective's bound, as a part of it
LEAST_CLOSING = 0.02  # of the gap, for a bound that the program itself will see


class LeastSum(NamedTuple):
    """The least value of a sum, and the bounds that give it."""

    total: float
    columns: Places
    sides: Places
    rises: Vector  # of each term, above what it would be at the root


class Proof(NamedTuple):
    facts: list[Fact]  # that the row rests on
    bounds: list[tuple[float, int, int]]  # a rise, and its fact; the smallest first


class RealRelaxed(Resting):
    def __init__(self, engine: Engine, system: System) -> None:
        super().__init__(engine.because, MOST_REST)
        self.explanation_cost = 1000
        self.system = system
        self.sides = sides = system.sides
        self.node = NodeRows(system)
        self.node.follow_engine()
        self.program = RealProgram(self.store, self.node.table, system.objective)
        # Elsewhere the declared bounds are enough, and a proof is shorter without the engine's.
        self.is_followed: Mask = np.arange(2 * sides.count) >= 2 * sides.real_count
        self.declared = np.full(2 * sides.count, -inf)
        self.declared[: 2 * sides.real_count] = sides.declared
        curved = [x for curve in system.curves for x in curve.columns]
        split = [x for one in system.splittings for x in one.columns]
        for column in curved + system.pinned + split:
            self.is_followed[2 * column : 2 * column + 2] = True
        self.tolerance = TOLERANCE
        self.is_eager = False  # it does not rest
        # A long first solve waits a little, so that a solution which is at hand comes before it.
        terms = len(self.node.table.weights)
        self.asleep_until = self.store.work + PATIENCE * terms if terms > MANY_TERMS else 0
        self.value = -inf  # of the objective at the last point
        self.first_bound = -inf  # the first that it proved of the objective
        self.first_loss = 0.0  # how much of the program's value that proof lost to rounding
        self.last_state = NONE, 0.0
        # By tag, each with a spared view and the excess.
        self.inferences: list[tuple[Proof, View, float]] = []
        self.inference_count: int = self.store.new_cells(1, 0)

    def post(self, engine: Engine) -> None:
        engine.post(self, TRUE)
        watched = set(np.flatnonzero(self.is_followed).tolist())
        objective = {self.system.objective ^ 1} if self.system.objective >= 0 else set()
        for side in sorted(watched | objective):
            engine.watch_lower(self.sides.views[side], self)

    def add_cuts(self, cuts: list[Row]) -> None:
        """At the root. Of the earlier ones, those that are slack go."""
        node, old = self.node, self.program
        is_slack = np.asarray(old.basis.is_basic)[node.table.width :][: node.table.height] != 0
        is_slack[: node.first_cut] = False
        kept = np.flatnonzero(~is_slack)
        node.set_cuts([node.table.rows[row] for row in kept[node.first_cut :]] + cuts)
        node.follow_engine()
        self.program = RealProgram(self.store, node.table, self.system.objective, old.scale)
        self.program.start_from(old, kept)

    def propagate(self) -> bool:
        if self.store.work < self.asleep_until:
            return True
        return self.check() if self.is_eager else super().propagate()

    def check(self) -> bool:
        node, program = self.node, self.program
        if program.outcome == OPTIMAL:
            node.points[1] = program.point
        program.is_rewritten |= node.follow_engine()
        least = np.where(self.is_followed, node.now, self.declared)
        with np.errstate(all="ignore"):
            if program.solve(least, node.is_active, self.tolerance) == INFEASIBLE:
                if not self._conclude(NONE):
                    return False
                # It may have been rounding alone that looked infeasible.
                if program.solve(least, node.is_active, LOOSEST_TOLERANCE) == INFEASIBLE:
                    return self._conclude(NONE, is_exact=not self.system.curves)
            if program.outcome == UNFINISHED or self.system.objective == NONE:
                return True
            return self._bound_objective(self.system.objective)

    def _bound_objective(self, side: int) -> bool:
        self.value = self.program.point[side >> 1] * (-1 if side & 1 else 1)
        state = self.program.simplex.pivots, self.node.now[side ^ 1]
        is_known = self.value <= self.node.now[side] + LEAST_RISE * (1 + abs(self.value))
        is_idle = (is_known and state == self.last_state) or self.program.is_far
        self.last_state = state
        if is_idle:
            return True
        # On a wide column, rounding alone can cost more than the gap.
        is_beyond = self.value > -self.node.now[side ^ 1] and not self.system.curves
        return self._conclude(side) and (not is_beyond or self._conclude(side, is_exact=True))

    # From multipliers to a row, and its least value

    def _conclude(self, objective: int, is_exact: bool = False) -> bool:
        """Propagate the row that bounds a side, or with NONE the one that should not hold."""
        node, table = self.node, self.node.table
        self.store.spend(PROOF_WORK + 2 * len(table.weights))
        is_open = np.isinf(node.now)
        tilt = is_open[1::2].astype(float) - is_open[::2]
        multipliers = np.where(node.is_active, self.program.multipliers(tilt), 0.0)
        row = rounded_sum(table, multipliers)
        terms = self._least_terms(row, objective)
        if terms.total == -inf or is_exact:
            multipliers = np.where(node.is_active, self.program.multipliers(), 0.0)
            must_cancel = is_open[::2] | is_open[1::2] | is_exact
            exact = exact_sum(table, multipliers, must_cancel, self.store.spend)
            if exact is None:
                return True
            row = rounded(exact, table.width)
            terms = self._least_terms(row, objective)
        slack = row.most - terms.total + 2 * ROUNDING * (abs(row.most) + abs(terms.total))
        if not abs(slack) < inf:
            return True
        if objective == NONE:
            return slack >= 0 or self._fail(self._proof(multipliers, terms), -slack)
        return self._limit_objective(row, multipliers, terms, slack)

    def _least_terms(self, row: RoundedSum, objective: int) -> LeastSum:
        """Without the objective's. A weight of unknown sign counts as two terms, one a side."""
        node = self.node
        is_used = row.errors != 0
        if objective != NONE:
            is_used[objective >> 1] = False
        columns = np.flatnonzero(is_used)
        weights, errors = row.weights[columns], row.errors[columns]
        sides, sizes = 2 * columns + (weights < 0), np.abs(weights)
        is_unsure = sizes <= errors
        # It is then within twice its error of 0, which two terms with no weight allow for.
        sides = np.concatenate([sides, sides[is_unsure] ^ 1])
        errors = np.concatenate([np.where(is_unsure, 2 * errors, errors), 2 * errors[is_unsure]])
        sizes = np.concatenate([np.where(is_unsure, 0.0, sizes), np.zeros(is_unsure.sum())])

        def values_at(least: Vector) -> Vector:
            reach = np.where(sizes > 0, np.abs(least), np.maximum(0, -least))
            values = sizes * least - errors * reach
            return np.where(least == -inf, -inf, values)

        at_root = values_at(node.at_root[sides])
        is_raised = (self.is_followed[sides] & (sizes > 0)) | (at_root == -inf)
        values = np.where(is_raised, values_at(node.now[sides]), at_root)
        total = values.sum() - (len(values) + 3) * ROUNDING * np.abs(values).sum()
        return LeastSum(float(total), sides >> 1, sides, values - at_root)

    # Inferences

    def _limit_objective(
        self, row: RoundedSum, multipliers: Vector, terms: LeastSum, slack: float
    ) -> bool:
        """The row says `weight * -objective <= slack`."""
        side, now = self.system.objective, self.node.now
        weight = row.weights[side >> 1] * (1 if side & 1 else -1)
        error = row.errors[side >> 1] + 4 * ROUNDING * abs(weight)
        if not weight > error:
            return True
        least = float(-slack / (weight - error if slack > 0 else weight + error))
        if self.first_bound == -inf and not self.store.level:
            self.first_bound, self.first_loss = least, abs(self.value - least)
        room = (-now[side ^ 1] - least) * (weight - error) * (1 - 1e-9)
        view = self.sides.views[side]
        if room < 0:
            proof = self._proof(multipliers, terms)
            proof.facts.append(self.node.fact(side ^ 1))
            return self._fail(proof, -room)
        step = LEAST_RISE * (1 + abs(least))
        if self.is_followed[side] and self.system.has_real_objective:
            step += LEAST_CLOSING * min(-now[side ^ 1] - least, 1 + abs(least))
        room = (-now[side ^ 1] - least) * (weight + error) * (1 + 1e-9)
        fixings = self._fixings(row, terms, room)
        if least <= now[side] + step and not fixings:
            return True
        proof = self._proof(multipliers, terms)
        if least > now[side] + step:
            bound = self.sides.bound_for(side, least)
            if not self.store.tighten(view, bound, self.id, self._tag(proof, NONE, 0.0)):
                return False
        proof = proof._replace(facts=[*proof.facts, self.node.fact(side ^ 1)])
        return all(
            self.store.tighten(x ^ 1, -most, self.id, self._tag(proof, x, excess))
            for x, most, excess in fixings
        )

    def _fixings(
        self, row: RoundedSum, terms: LeastSum, room: float
    ) -> list[tuple[View, int, float]]:
        """Each integer view that cannot rise far, its most, and by what one more would fail."""
        now, sides = self.node.now, terms.sides
        gains = np.abs(row.weights[terms.columns]) - 2 * row.errors[terms.columns]
        widths = -now[sides ^ 1] - now[sides]
        is_limited = (sides >= 2 * self.sides.real_count) & (gains > 0) & (gains * widths > room)
        is_limited &= (np.abs(now[sides]) < 2.0**50) & (room < 2.0**50 * gains)
        fixings = []
        for side, gain in zip(sides[is_limited].tolist(), gains[is_limited].tolist()):
            steps = floor(room / gain * (1 + 1e-9) + 1e-9)
            excess = 0.99 * (gain * (steps + 1) - room)
            fixings.append((self.sides.views[side], int(now[side]) + steps, excess))
        return fixings

    def _proof(self, multipliers: Vector, terms: LeastSum) -> Proof:
        if not self.store.level:
            return Proof([], [])
        raised = np.flatnonzero(terms.rises > 0)
        raised = raised[np.argsort(terms.rises[raised], kind="stable")]
        pairs = zip(terms.rises[raised].tolist(), terms.sides[raised].tolist())
        self.store.spend(30 * len(raised))
        bounds = [(rise, *self.node.fact(side)) for rise, side in pairs]
        return Proof(self.node.facts_of(multipliers), bounds)

    def _fail(self, proof: Proof, excess: float) -> bool:
        return self.store.fail(self.id, self._tag(proof, NONE, 0.99 * excess))

    def _tag(self, proof: Proof, own: View, excess: float) -> int:
        tag = self.store.cells.at[self.inference_count]
        self.inferences[tag:] = [(proof, own, excess)]
        self.store.set_cell(self.inference_count, tag + 1 if self.store.level else 0)
        return tag

    def explain(self, tag: int, view: View, value: int) -> None:
        """The bounds that raised the sum least are left out, as far as the excess allows."""
        proof, own, excess = self.inferences[tag]
        for x, reached in proof.facts:
            self.because.at_least(x, reached)
        for rise, x, reached in proof.bounds:
            if x != own and rise < excess:
                excess -= rise
            elif x != own:
                self.because.at_least(x, reached)
