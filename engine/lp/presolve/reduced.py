"""A program, and what its columns are in the one that it was made from."""

from collections.abc import Iterable
from typing import NamedTuple

from fzn_engine.arrays import Doubles
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.presolve.reduction import Reduction
from fzn_engine.lp.program import Program
from fzn_engine.lp.tree.propagation import RowPropagation

Pins = dict[int, float]  # values of integers, by column of the first program
Fixing = tuple[int, float]  # a column and its value


class Reduced(NamedTuple):
    program: Program
    origins: list[int]  # by column
    pins: Pins  # of those that have gone

    def presolved(
        self, given: Doubles, cutoff: float, fixings: Iterable[Fixing] = ()
    ) -> "Reduced | None":
        """None if it has no solution within the cutoff. A fixing that fails is left out."""
        program = self.program
        box = ColumnBox(program.store, given, program.box.is_whole)
        propagation = RowPropagation(program.rows, program.pool.first_cut, box, not fixings)
        holds = propagation.run()
        for column, value in fixings if holds else ():
            propagation.try_fixing(column, value)
        if not (holds and propagation.tighten(2 * program.goal + 1, -cutoff) and propagation.run()):
            return None
        reduction = Reduction(program, given, box)
        reduction.run()
        if reduction.is_infeasible:
            return None
        small, origins = reduction.program(), self.origins
        pins = self.pins | {origins[x]: value for x, value in reduction.values.items()}
        return Reduced(small, [origins[x] for x in reduction.kept], pins)

    def pins_at_point(self) -> Pins:
        program, is_whole = self.program, self.program.box.is_whole
        point = enumerate(zip(self.origins, memoryview(program.point), memoryview(is_whole)))
        return self.pins | {
            x: round(v) for k, (x, v, whole) in point if whole and k != program.goal
        }
