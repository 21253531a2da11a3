"""The program of a table of rational rows, for one who solves it apart from the search."""

import numpy as np

from fzn_engine.arrays import doubles, flags
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.core.store import Store
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import REAL_TOLERANCE, UNFINISHED
from fzn_engine.lp.reals.program import ChangingProgram
from fzn_engine.lp.reals.table import RowTable, Vector, costs_of
from fzn_engine.lp.rows import Rows

FULL_SCALING = 10  # times the usual passes, and the usual doublings


class Tabled:
    def __init__(self, store: Store, table: RowTable, objective: int) -> None:
        """It minimises a side, unless that is NONE."""
        self.table, rows, width = table, Rows(), table.width
        RowTable([costs_of(table.rows, objective)], width).write(rows, 0)
        table.write(rows, 0)
        store.spend(100 * table.height + 20 * len(table.weights))
        box = ColumnBox(store, doubles(2 * width), flags(width))
        self.program = ChangingProgram(
            rows, box, NONE, list(range(1, rows.count)), rows.count, FULL_SCALING
        )
        np.asarray(self.program.limits.is_followed)[:] = True
        self.scale: Vector = np.asarray(self.program.scale)
        self.row_scale: Vector = np.asarray(self.program.pool.row_scale.at)[: table.height]
        self.outcome, self.point = UNFINISHED, np.zeros(width)

    def solve(self, least: Vector, most: Vector, tolerance: float = REAL_TOLERANCE) -> int:
        """Given the least value of each side, and the side of each row. OPTIMAL sets `point`."""
        program, own = self.program, slice(1, 1 + self.table.height)
        np.asarray(program.box.least)[:] = least
        np.asarray(program.rows.most.at)[own] = most
        np.asarray(program.rows.least.at)[own] = np.where(self.table.is_equation, most, -np.inf)
        self.outcome = program.solve_within(tolerance, FOREVER >> 1)
        point = np.asarray(program.point)
        self.point = np.clip(np.where(np.isnan(point), 0.0, point), least[::2], -least[1::2])
        return self.outcome

    def multipliers(self) -> Vector:
        return np.asarray(self.program.multipliers(self.outcome))[1:]
