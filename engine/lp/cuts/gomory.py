"""Gomory's cuts: round the row of the tableau in which a fractional column is basic."""

from fzn_engine.lp.cuts.rounding import Rounding
from fzn_engine.lp.program import Program
from fzn_engine.lp.simplex.dual import Simplex

MOST_TRIES = 40


class Gomory(Rounding):
    def __init__(self, program: Program) -> None:
        Rounding.__init__(self, program)
        # Every round offers these, mostly dense. Only the sparse ones pay for their slower pivots.
        self.longest = 10 + program.width // 15

    def separate(self) -> None:
        program = self.program
        ranked = []
        for place in range(program.loaded.size):
            column = program.simplex.factor.basis[place]
            if column < program.width and self.fraction(column) > 0.02:
                # A short row of the inverse gives a sparse and deep cut.
                ranked.append((-self.fraction(column) / program.basis.edge[column], place))
        self.store.spend(20 * len(ranked))
        for pair in sorted(ranked)[:MOST_TRIES]:
            if self.may_go_on():
                self._round_row(pair[1])

    def _round_row(self, place: int) -> None:
        program = self.program
        simplex: Simplex = program.simplex
        simplex.find_inverse_row(place)
        unit = program.scale[simplex.factor.basis[place]]
        for k in range(simplex.multiplied.size):
            other = simplex.multiplied.at[k]
            multiplier = simplex.multipliers.at[other] * program.row_scale[other] * unit
            self.combination.propose_nearer(program.loaded.at[other], multiplier, self.point)
        scale = self.combination.add_proposed()
        if scale > 1000 and self.shift():
            self.cut_near(scale)
