"""One round of cuts for a program with continuous columns that has just been solved at the root."""

from fractions import Fraction
from heapq import nlargest
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fzn_engine.arrays import longs_of
from fzn_engine.lp.constants import INFINITE, OPTIMAL
from fzn_engine.lp.reals.mixed_rounding import MixedRounding
from fzn_engine.lp.reals.node import NodeRows
from fzn_engine.lp.reals.paths import RowPaths
from fzn_engine.lp.reals.program import RealProgram
from fzn_engine.lp.reals.safe_sum import SafeSum
from fzn_engine.lp.reals.vertex import Vertex
from fzn_engine.propagators.reals.system import Row

TABLEAU_ROWS = 100
LEAST_FRACTION = 0.02


def find_cuts(node: NodeRows, program: RealProgram) -> list[Row]:
    """The deepest, and only one on each set of columns."""
    if program.outcome != OPTIMAL or not node.first_cut:
        return []
    rounding = MixedRounding(_vertex(node, program), node.store)
    work = 1_000_000 + 600 * len(node.table.weights)
    RowPaths(rounding, program.basis.matrix, node.first_cut, program.simplex.pivots).separate(work)
    _round_tableau(rounding, program, node.store.work + work // 4)
    distinct = {frozenset(cut[1]): cut for cut in sorted(rounding.cuts, key=itemgetter(0))}
    deepest = nlargest(50 + node.first_cut // 4, distinct.values(), key=itemgetter(0))
    node.store.spend(300 * sum(len(weights) for _, weights, _ in deepest))
    return [
        Row({x: Fraction(weight) for x, weight in weights.items()}, "<=", Fraction(most))
        for _, weights, most in deepest
    ]


def _flat(values: NDArray[Any]) -> Any:
    return np.ascontiguousarray(values).data


def _vertex(node: NodeRows, program: RealProgram) -> Vertex:
    table = node.table
    terms = longs_of(table.starts), _flat(table.columns), _flat(table.weights)
    sides = _flat(table.most), _flat(table.is_equation.astype(np.uint8))
    total = SafeSum(*terms, _flat(node.at_root.copy()))
    vertex = Vertex(total, _flat(program.point), node.sides.real_count, *sides)
    vertex.measure(_flat(np.flatnonzero(node.is_active)))
    return vertex


def _round_tableau(rounding: MixedRounding, program: RealProgram, work_limit: int) -> None:
    """Gomory's cuts, from the rows in which the most fractional columns are basic."""
    first, slacks = rounding.vertex.real_count, np.asarray(rounding.vertex.slack)
    parts = program.point[first:] % 1.0
    fractions = np.minimum(parts, 1 - parts)
    for column in np.argsort(-fractions, kind="stable")[:TABLEAU_ROWS].tolist():
        if fractions[column] < LEAST_FRACTION or rounding.store.work > work_limit:
            return
        multipliers = program.tableau_multipliers(first + column)
        rounding.store.spend(3000 + len(multipliers))
        rounding.rows.size = 0
        for row in np.flatnonzero((multipliers != 0) & (slacks < INFINITE)).tolist():
            rounding.push(row, multipliers[row])
        rounding.round()
