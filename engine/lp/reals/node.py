"""The rows that hold at a node of the search, and the facts that each rests on."""

from fractions import Fraction
from math import inf

import numpy as np

from fzn_engine.arrays import doubles
from fzn_engine.core.constants import NONE, TRUE, VIEW_MASK
from fzn_engine.lp.reals.envelopes import face_count, faces
from fzn_engine.lp.reals.table import Mask, RowTable, Vector
from fzn_engine.propagators.reals.system import Row, System
from fzn_engine.rational import add_to, double

LARGEST_SWING = 10**6  # times a row's largest weight; a larger one relaxes it to nothing
WIDEST = 10**150  # beyond this, sums of its products would overflow
CURVE_WORK = 2500

Fact = tuple[int, int]  # a view, and a value that it has reached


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
    """The system's own rows come first. Make it at the propagated root."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.sides = sides = system.sides
        self.store = sides.store
        rows = [*system.rows, *system.integer_rows]
        for row in system.rows:
            self.store.spend(500 * len(row.terms))
            signs = () if row.switch == NONE else (1, -1) if row.relation == "=" else (1,)
            rows += filter(None, (_switched(row, sign, system) for sign in signs))
        self.first_faces = []
        for curve in system.curves:
            self.first_faces.append(len(rows))
            blank = Row(dict.fromkeys(curve.columns, Fraction(1)), "<=", Fraction(0))
            rows += [blank] * face_count(curve)
        self.first_cut = len(rows)
        self.table = RowTable(rows, sides.count)
        self.is_active: Mask = np.array([row.condition == TRUE for row in rows], bool)
        self.conditional = np.flatnonzero(~self.is_active)
        conditions = [rows[row].condition for row in self.conditional]
        self.condition_views = np.array([c & VIEW_MASK for c in conditions], np.int64)
        self.condition_values = np.array(list(map(self.store.value_of, conditions)), np.int64)
        self.premises: dict[int, list[int]] = {}  # of a face, as sides
        self.boxes: list[object] = [None] * len(system.curves)  # that the faces were made for
        self.points = np.full((2, sides.count), np.nan)  # where tangents should touch
        self.buffers = doubles(2 * sides.count), doubles(2 * sides.count)
        # The least value of each side.
        self.now: Vector = np.asarray(self.buffers[0])
        self.at_root: Vector = np.asarray(self.buffers[1])

    def follow_engine(self) -> bool:
        """Return whether a face has changed."""
        self.sides.read(*self.buffers)
        bounds = np.asarray(self.store.bounds)
        self.is_active[self.conditional] = bounds[self.condition_views] >= self.condition_values
        return any([self._follow_curve(number) for number in range(len(self.boxes))])

    def _follow_curve(self, number: int) -> bool:
        curve, table = self.system.curves[number], self.table
        arguments = curve.as_product[1:] if curve.is_bilinear else [curve.x]
        box = [self.sides.interval(x) for x in arguments]
        if box == self.boxes[number] or not face_count(curve):
            return False
        self.boxes[number] = box
        self.store.spend(CURVE_WORK)
        points = float(self.points[0, curve.x]), float(self.points[1, curve.x])
        for row, face in enumerate(faces(curve, self.sides, points), self.first_faces[number]):
            self.is_active[row] = face is not None
            if face is not None:
                table.rewrite(row, [face.weights[x] for x in table.rows[row].terms], face.most)
                self.premises[row] = face.premises
        return True

    def set_cuts(self, cuts: list[Row]) -> None:
        """In place of the last ones. This makes a new table, whose faces are yet to be written."""
        self.table = RowTable(self.table.rows[: self.first_cut] + cuts, self.sides.count)
        self.is_active = np.append(self.is_active[: self.first_cut], np.ones(len(cuts), bool))
        self.boxes = [None] * len(self.boxes)

    def touch(self, point: Vector) -> None:
        """Have the tangents touch at a solution, where the bound on a convex function is tight."""
        self.points[0] = point
        self.boxes = [None] * len(self.boxes)

    def facts_of(self, multipliers: Vector) -> list[Fact]:
        """Under which the rows with a multiplier hold."""
        is_used = multipliers[self.conditional] != 0
        facts = list(
            zip(self.condition_views[is_used].tolist(), self.condition_values[is_used].tolist())
        )
        sides = {side for row, own in self.premises.items() if multipliers[row] for side in own}
        return facts + [self.fact(side) for side in sides]

    def fact(self, side: int) -> Fact:
        view = self.sides.views[side]
        return view, self.store.bounds[view]
