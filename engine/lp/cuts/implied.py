"""Implied bounds: if a value of a binary column tightens another column, a row can say so."""

from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program
from fzn_engine.lp.tree.propagation import RowPropagation


class ImpliedBounds(Separator):
    """It probes the fractional ones. A value that fails is ruled out."""

    def __init__(self, program: Program, propagation: RowPropagation) -> None:
        Separator.__init__(self, program)
        self.propagation = propagation
        self.last: int = 0  # the side at which the last round stopped

    def separate(self) -> None:
        for _ in range(2 * self.box.count):
            if not self.may_go_on():
                return
            self.last = (self.last + 1) % (2 * self.box.count)
            if self.fraction(self.last >> 1) and self.box.is_binary(self.last >> 1):
                self._probe(self.last)

    def _probe(self, switch: int) -> None:
        propagation, box = self.propagation, self.box
        mark = propagation.sides.size
        part = self.rise(switch)
        holds = propagation.tighten(switch, box.least[switch] + 1) and propagation.run()
        steps = {}
        k: int
        for k in range(mark + 1, propagation.sides.size if holds else 0):
            side = propagation.sides.at[k]
            step = box.least[side] - box.at_root[side]
            rise = self.rise(side) + step
            if step < ENDLESS and rise < (part - 1e-3) * step and side >> 1 != self.program.goal:
                steps[side] = step * (1 - 1e-15)
        propagation.undo(mark)
        if not holds:
            self.offer_on_sides({switch: 1}, 0)
        for side, step in steps.items():
            self.total.clear()
            self.add_rise(step, switch)
            self.add_rise(-1.0, side)
            self.offer_total()
