"""One node: propagate, solve, and draw what the program's proofs allow."""

from fzn_engine.core.constants import NONE
from fzn_engine.lp.combination import Combination
from fzn_engine.lp.constants import CUT_OFF, DOUBTFUL, ENDLESS, FRACTION, INFEASIBLE, OPTIMAL
from fzn_engine.lp.program import Program
from fzn_engine.lp.tree.propagation import RowPropagation
from fzn_engine.stack import Stack


class Bounding:
    """INFEASIBLE means that the box has no solution within the cutoff."""

    def __init__(self, program: Program, is_proving: bool) -> None:
        """A search that claims nothing may take the simplex's word."""
        self.program = program
        self.box = program.box
        self.store = program.store
        self.goal = program.goal
        self.propagation = RowPropagation(program.rows, program.rows.count, program.box, is_proving)
        self.is_proving = is_proving
        self.cutoff: float = -program.box.least[2 * program.goal + 1]
        self.value: float = -ENDLESS  # of the objective
        self.bound: float = -ENDLESS  # the same, as far as it is proved
        self.root_row = Combination(program.rows, program.box)
        self.root_row.add_side(ENDLESS)
        self.is_tilted = False
        self.is_refuted = False  # at the root
        self.fractional = Stack()  # the integer columns, after OPTIMAL

    def solve_root(self, work: int) -> int:
        self.program.pool.is_deep = False
        outcome = self._bound(work, self.root_row)
        if outcome == OPTIMAL and self.bound == -ENDLESS and self.is_proving and not self.is_tilted:
            self.is_tilted = True
            self.program.tilt_simplex()
            outcome = self._bound(work, self.root_row)
        self.propagation.commit()
        self.is_refuted = self.is_refuted or outcome == INFEASIBLE
        return outcome

    def follow_cutoff(self) -> None:
        """At the root, whose reduced costs then fix more."""
        if not self._tighten_by(self.root_row, -self.root_row.slack(self.goal)):
            self.is_refuted = True
        self.propagation.commit()

    def solve_node(self, work: int) -> int:
        self.program.pool.is_deep = True
        return self._bound(work, self.program.combination)

    def _bound(self, work: int, total: Combination) -> int:
        while True:
            outcome = self.solve(work, self.is_proving)
            if outcome != OPTIMAL:
                return outcome
            self.program.combine_duals(total)
            self.bound = -total.slack(self.goal)
            mark = self.propagation.sides.size
            if not self._tighten_by(total, self.bound):
                return INFEASIBLE
            if self._holds_point(mark) and self.list_fractional():
                return OPTIMAL

    def solve(self, work: int, is_proving: bool) -> int:
        """It fixes no column."""
        program = self.program
        if not (
            self.propagation.tighten(2 * self.goal + 1, -self.cutoff) and self.propagation.run()
        ):
            return INFEASIBLE
        outcome = program.solve(work, self.eased_cutoff())
        if outcome == CUT_OFF:
            if not is_proving or self._is_cut_off():
                return INFEASIBLE
            outcome = program.solve(work, ENDLESS)
        if outcome == INFEASIBLE:
            return INFEASIBLE if not is_proving or self._is_empty() else DOUBTFUL
        self.value = program.objective()
        return outcome

    def eased_cutoff(self) -> float:
        return (
            self.cutoff + 1e-9 * abs(self.cutoff) + (1e-3 if self.box.is_whole[self.goal] else 0.0)
        )

    def _is_cut_off(self) -> bool:
        self.program.combine_duals(self.program.combination)
        return -self.program.combination.slack(self.goal) > self.cutoff

    def _is_empty(self) -> bool:
        """Where a column lacks a bound the ray alone may fail, but not beside the tilted duals."""
        program, total = self.program, self.program.combination
        total.clear()
        program.add_ray(total, 1.0)
        if total.slack(NONE) < 0:
            return True
        gap = (self.cutoff - program.objective()) * 1.5 + 1e-7 * abs(self.cutoff)
        program.combine_duals(total)
        program.add_ray(
            total, max(0.0, gap) / abs(program.basis.excess.at[program.simplex.ray_row])
        )
        return -total.slack(self.goal) > self.cutoff

    def _tighten_by(self, total: Combination, bound: float) -> bool:
        box, propagation = self.box, self.propagation
        room = self.cutoff - bound
        if not (room >= 0 and propagation.tighten(2 * self.goal + 1, -self.cutoff)):
            return False
        for k in range(total.columns.size if room < ENDLESS else 0):
            column = total.columns.at[k]
            if box.is_whole[column] and abs(total.weight[column]) * box.width(column) > room:
                side, gain = total.side_of(column), total.gain(column)
                if gain > 0 and column != self.goal:
                    propagation.tighten(side ^ 1, -(box.least[side] + box.floor(room / gain)))
        return propagation.run()

    def _holds_point(self, mark: int) -> bool:
        for k in range(mark, self.propagation.sides.size):
            side = self.propagation.sides.at[k]
            value = self.program.point[side >> 1]
            is_outside = (-value if side & 1 else value) < self.box.least[side] - FRACTION
            if is_outside and self.program.limits.is_followed[side >> 1]:
                return False
        return True

    def polish(self, work: int) -> None:
        """Under a big M, an integer that is all but whole can hide much. Solve with them whole."""
        program, box = self.program, self.box
        fixings = []
        for column in range(box.count):
            whole = box.floor(program.point[column] + 0.5)
            if box.is_whole[column] and abs(program.point[column] - whole) > 1e-11:
                fixings.append((column, whole))
        mark, value = self.propagation.sides.size, self.value
        if fixings and self.propagation.try_fixings(fixings):
            if (
                self.solve(work, False) != OPTIMAL
                or not self.list_fractional()
                or self.fractional.size
            ):
                self.value = value
            self.propagation.undo(mark)

    def list_fractional(self) -> bool:
        """False if the point is whole, but breaks rows that were waiting in the pool."""
        program, box = self.program, self.box
        self.fractional.size = 0
        self.store.work += program.pool.loaded.size >> 1
        for place in range(program.pool.loaded.size):
            column = program.simplex.factor.basis[place]
            if column < box.count and box.is_whole[column]:
                value = program.point[column]
                is_inside = box.least[2 * column] < value < -box.least[2 * column + 1]
                if is_inside and FRACTION < value - box.floor(value) < 1 - FRACTION:
                    self.fractional.push(column)
        return self.fractional.size > 0 or not program.pool.look(program.point)
