"""Gomory's cuts: round the row of the tableau in which a fractional column is basic."""

from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.cuts.rounding import Rounding
from fzn_engine.lp.program import Program
from fzn_engine.lp.simplex.dual import Simplex

LEAST_TRIES = 40


class Gomory(Rounding):
    def __init__(self, program: Program) -> None:
        Rounding.__init__(self, program)
        # Every round offers these, mostly dense. Only the sparse ones pay for their slower pivots.
        self.longest = 30 + min(200, program.width // 12)

    def separate(self) -> None:
        program = self.program
        ranked = []
        for place in range(self.pool.loaded.size):
            column = program.simplex.factor.basis[place]
            if column < program.width and self.fraction(column) > 0.02:
                # A short row of the inverse gives a sparse and deep cut.
                ranked.append((-self.fraction(column) / program.basis.edge[column], place))
        self.store.spend(20 * len(ranked))
        self.measure()
        for pair in sorted(ranked)[: LEAST_TRIES + len(ranked) // 4]:
            if self.may_go_on():
                self._round_row(pair[1])

    def _round_row(self, place: int) -> None:
        simplex: Simplex = self.program.simplex
        simplex.find_inverse_row(place)
        unit = self.program.scale[simplex.factor.basis[place]]
        self.chosen.size = 0
        for k in range(simplex.multipliers.nonzeros.size):
            other = simplex.multipliers.nonzeros.at[k]
            row = self.pool.loaded.at[other]
            if abs(simplex.multipliers.at[other]) > 1e-11 and self.slack[row] < ENDLESS:
                self.choose(
                    row, simplex.multipliers.at[other] * self.pool.row_scale.at[other] * unit
                )
        self.round(0.0)
