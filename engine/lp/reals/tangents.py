"""Tangents that hold everywhere, for the functions that bend one way in all the root's box."""

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.program import Program
from fzn_engine.lp.reals.envelopes import tangent
from fzn_engine.lp.reals.node import FIRST_COLUMN, NodeRows
from fzn_engine.propagators.reals.intervals import meet

LEAST_DEPTH = 1e-10  # as a part of the function's value
ROOT_ROUNDS = 60
NODE_ROUNDS = 3
MOST_EACH = 300


class Tangents:
    """They gather in the pool, so a convex problem is proved without splitting (Kelley)."""

    def __init__(self, node: NodeRows, program: Program) -> None:
        self.program = program
        self.store = program.store
        sides = node.sides
        functions = [
            (one, one.function)
            for one in node.system.curves
            if one.function and one.x != one.result
        ]
        boxes = [(one, f, meet(sides.interval(one.x), f.domain)) for one, f in functions]
        self.curves = [(one, box) for one, f, box in boxes if box[0] < box[1] and f.curvature(*box)]
        self.room = MOST_EACH * len(self.curves)
        self.rounds = self.pivots = 0

    def add(self, cutoff: float) -> bool:
        """At the program's point. Return whether to solve again."""
        program, room = self.program, self.room
        is_open = program.goal != NONE and program.objective() <= cutoff
        is_open &= not self.rounds or program.simplex.pivots > self.pivots
        self.rounds, self.pivots = self.rounds + 1, program.simplex.pivots
        if is_open and self.rounds <= (NODE_ROUNDS if self.store.level else ROOT_ROUNDS):
            for curve, box in self.curves if room > 0 else []:
                self.store.spend(800)
                x, y = (program.point[FIRST_COLUMN + one] for one in (curve.x, curve.result))
                face = tangent(curve, box, x)
                if face and face.weights[curve.x] * x + face.weights[
                    curve.result
                ] * y - face.most > LEAST_DEPTH * (abs(y) + 1e-3):
                    for column, weight in face.weights.items():
                        program.rows.add_term(weight, FIRST_COLUMN + column)
                    program.rows.close(-ENDLESS, face.most)
                    self.room -= 1
        self.rounds *= self.room < room
        return self.room < room
