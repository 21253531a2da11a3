"""A program, and what its columns are in the first of those that it was made from."""

from collections.abc import Sequence
from typing import NamedTuple

from fzn_engine.arrays import Doubles
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.presolve.reduction import Reduction
from fzn_engine.lp.presolve.restoration import Restoration
from fzn_engine.lp.program import Program
from fzn_engine.lp.tree.propagation import RowPropagation

Fixing = tuple[int, float]  # a column and its value


class Reduced(NamedTuple):
    program: Program
    origins: list[int]  # by column
    restorations: tuple[Restoration, ...] = ()

    def presolved(
        self, given: Doubles, cutoff: float, fixings: Sequence[Fixing] = ()
    ) -> "Reduced | None":
        """None if it has no solution within the cutoff. A fixing that fails is left out."""
        program = self.program
        box = ColumnBox(program.store, given, program.box.is_whole)
        box.least[2 * program.goal + 1] = -ENDLESS  # or the costs would wake at each fixing
        propagation = RowPropagation(program.rows, program.pool.first_cut, box, not fixings)
        holds = propagation.run()
        integers = [fixing for fixing in fixings if box.is_whole[fixing[0]]]
        if holds and not propagation.try_fixings(integers):
            for fixing in integers:
                propagation.try_fixings([fixing])
        if not (holds and propagation.tighten(2 * program.goal + 1, -cutoff) and propagation.run()):
            return None
        for x, value in fixings:
            if not box.is_whole[x]:  # its rounding errors would make propagation fail
                box.least[2 * x], box.least[2 * x + 1] = value, -value
        reduction = Reduction(program, given, box)
        reduction.run()
        if reduction.is_infeasible:
            return None
        small, back = reduction.program(), reduction.restoration
        return Reduced(small, [self.origins[x] for x in back.kept], (back, *self.restorations))

    def restored_point(self) -> Doubles:
        """The program's, in the columns of the first."""
        point = self.program.point
        for restoration in self.restorations:
            point = restoration.restore(point)
        return point
