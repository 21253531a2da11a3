"""Look for a direction in which a solution can move for ever while its objective falls."""

from math import inf

import numpy as np

from fzn_engine.lp.constants import OPTIMAL
from fzn_engine.lp.reals.node import NodeRows
from fzn_engine.lp.reals.table import RowTable, Vector
from fzn_engine.lp.reals.tabled import Tabled
from fzn_engine.rational import Fraction, exact_near

NOISE = 1e-9


def _open_sides(node: NodeRows) -> list[bool]:
    """By side, whether it can fall without end. An integer can take a multiple of any ray."""
    system = node.system
    is_open = [end == -inf for low, high in system.bounds for end in (low, -high)]
    for side in range(len(is_open), 2 * system.sides.count):
        is_open.append(side in system.endless)
    for column in (x for curve in system.curves for x in curve.columns):
        is_open[2 * column] = is_open[2 * column + 1] = False
    return is_open


def has_ray(node: NodeRows) -> bool:
    """From any solution of a node whose conditions are all decided. It is checked exactly."""
    system, store, is_open = node.system, node.store, _open_sides(node)
    if not is_open[system.objective]:
        return False
    rows = [row for row, is_active in zip(system.rows, node.is_active) if is_active]
    rows = [row._replace(side=Fraction(0)) for row in rows + system.integer_rows]
    table = RowTable(rows, system.sides.count)
    program = Tabled(store, table, system.objective)
    box = -np.repeat(program.scale, 2) * is_open
    if program.solve(box, table.most) != OPTIMAL:
        return False
    # A tiny step may be needed, or be only the simplex's noise.
    sizes = np.abs(program.point) / program.scale
    points = (np.where(sizes > noise, program.point, 0.0) for noise in (1e-13, NOISE))
    return any(_is_near_a_ray(node, table, point, is_open) for point in points)


def _is_near_a_ray(node: NodeRows, table: RowTable, point: Vector, is_open: list[bool]) -> bool:
    system, store, rows = node.system, node.store, table.rows
    sign = -1 if system.objective & 1 else 1
    if not sign * point[system.objective >> 1] < 0:
        return False
    guess = {x: float(point[x]) for x in np.flatnonzero(point).tolist()}
    terms = table.weights * point[table.columns]
    tight = np.flatnonzero(np.abs(table.by_row(terms)) <= NOISE * table.largest(terms))
    equations = ({x: w for x, w in rows[row].terms.items() if x in guess} for row in tight)
    ray = exact_near(guess, equations, store.spend)
    for row in rows:
        store.spend(300 * len(row.terms))
        change = sum(weight * ray[x] for x, weight in row.terms.items() if x in ray)
        if change > 0 or (change < 0 and row.relation == "="):
            return False
    is_free = all(is_open[2 * x + (step > 0)] for x, step in ray.items())
    return is_free and sign * ray.get(system.objective >> 1, 0) < 0
