"""The rows over reals that hold at a node of the search, and the bounds that each rests on."""

from math import inf

import numpy as np

from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.lp.reals.envelopes import face_count, faces
from fzn_engine.lp.reals.table import Mask, RowTable, Vector
from fzn_engine.lp.rows import Rows
from fzn_engine.propagators.reals.system import Row, System
from fzn_engine.rational import Fraction, add_to, double

FIRST_COLUMN = 1  # of the program, from which on it has those of the system
LARGEST_SWING = 10**6  # times a row's largest weight; a larger one relaxes it to nothing
WIDEST = 10**150  # beyond this, sums of its products would overflow
CURVE_WORK = 2500


def _switched(row: Row, sign: int, system: System) -> Row | None:
    """One direction of a conditional row, with a term that frees it if the condition is false."""
    sides, terms = system.sides, {x: sign * weight for x, weight in row.terms.items()}
    ends = [-sides.least(2 * x + (weight > 0)) for x, weight in terms.items()]
    if inf in ends or not terms:
        return None
    swing = sum(abs(w) * Fraction(end) for w, end in zip(terms.values(), ends)) - sign * row.side
    if not 0 < swing < LARGEST_SWING * max(map(abs, terms.values())) or swing > WIDEST:
        return None
    swing = Fraction(double(swing) * (1 + 1e-9))  # a short number, and no smaller
    is_negated = row.switch & 1
    add_to(terms, -swing if is_negated else swing, {row.switch >> 1: Fraction(1)})
    return Row(terms, "<=", sign * row.side + (0 if is_negated else swing))


class NodeRows:
    """The system's own rows come first, and the curves' faces last. Make it at the root."""

    def __init__(self, system: System, pool: Rows) -> None:
        self.system = system
        self.sides = sides = system.sides
        self.store = sides.store
        rows = list(system.rows)
        for row in system.rows:
            self.store.spend(200 * len(row.terms))
            signs = () if row.switch == NONE else (1, -1) if row.relation == "=" else (1,)
            rows += filter(None, (_switched(row, sign, system) for sign in signs))
        self.first_faces = [len(rows)]  # of each curve, and the end
        for curve in system.curves:
            blank = Row(dict.fromkeys(curve.columns, Fraction(1)), "<=", Fraction(0))
            rows += [blank] * face_count(curve)
            self.first_faces.append(len(rows))
        self.table = RowTable(rows, sides.count)
        self.pool, self.places = pool, range(pool.count, pool.count + len(rows))
        self.table.write(pool, FIRST_COLUMN)
        self.is_active: Mask = np.ones(len(rows), bool)
        self.conditional = np.flatnonzero([row.condition != TRUE for row in rows])
        self.switches = np.array([rows[row].switch for row in self.conditional], np.int64)
        self.switch_views = np.asarray(sides.views)[self.switches]
        self.premises = {  # of each row that has any, as sides
            row: [side] for row, side in zip(self.conditional.tolist(), self.switches.tolist())
        }
        self.boxes: list[object] = [None] * len(system.curves)  # that the faces were made for
        self.points = np.full((2, sides.count), np.nan)  # where tangents should touch
        self.follow_engine()

    def follow_engine(self) -> bool:
        """Return whether a face has changed."""
        holds = np.asarray(self.store.bounds)[self.switch_views] > -(self.switches & 1)
        for row in self.conditional[holds != self.is_active[self.conditional]].tolist():
            self._switch(row, not self.is_active[row], self.table.most[row])
        self.store.spend(2000 + len(holds))
        return any([self._follow_curve(number) for number in range(len(self.boxes))])

    def _switch(self, row: int, is_on: bool, most: float) -> None:
        self.is_active[row] = is_on
        self.pool.most.at[self.places[row]] = most if is_on else inf
        self.pool.least.at[self.places[row]] = (
            most if is_on and self.table.is_equation[row] else -inf
        )

    def _follow_curve(self, number: int) -> bool:
        curve, pool = self.system.curves[number], self.pool
        arguments = curve.as_product[1:] if curve.is_bilinear else [curve.x]
        box = [self.sides.interval(x) for x in arguments]
        if box == self.boxes[number] or not face_count(curve):
            return False
        self.boxes[number] = box
        self.store.spend(CURVE_WORK)
        points = float(self.points[0, curve.x]), float(self.points[1, curve.x])
        for row, face in enumerate(faces(curve, self.sides, points), self.first_faces[number]):
            self._switch(row, face is not None, face.most if face else inf)
            if face is not None:
                for i, x in enumerate(self.table.rows[row].terms, pool.start.at[self.places[row]]):
                    pool.weight.at[i] = face.weights[x]
                self.premises[row] = face.premises
        return True

    def touch(self, point: Vector) -> None:
        """Have the tangents touch at a solution, where the bound on a convex function is tight."""
        self.points[0] = point
        self.boxes = [None] * len(self.boxes)

    def broken_switch(self, point: Vector) -> int:
        """The undecided side that would switch on the row which the point breaks most, or NONE."""
        if not len(self.switches):
            return NONE
        bounds = np.asarray(self.store.bounds)
        violations = self.table.violations(point) + 2e-9 * self.table.is_strict
        is_open = bounds[self.switch_views] < -bounds[self.switch_views ^ 1]
        violations = np.where(is_open, violations[self.conditional], 0.0)
        self.store.spend(4000 + len(self.table.weights))
        return int(self.switches[violations.argmax()]) if violations.max() > 1e-9 else NONE
