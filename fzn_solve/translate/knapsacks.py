"""Recognise a knapsack: a sum to be maximised, and capacity rows over its variables."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import LIMIT
from fzn_engine.propagators.packing.knapsack import post_fractional_bound
from fzn_engine.propagators.sums import Sum
from fzn_solve.translate.constants import AT_MOST, PLAIN
from fzn_solve.translate.objective import SumCost
from fzn_solve.translate.translator import Translator

LEAST_ITEMS = 5
MOST_ROWS = 30  # each costs a pass over all items whenever one changes


def _capacity_rows(translator: Translator, items: dict[View, int]) -> list[tuple[int, Sum]]:
    """Those that have positive weights, on most of the items and on nothing else."""
    columns = translator.columns
    rows = []
    for constraint, rule in enumerate(translator.rules):
        if rule.comparison != AT_MOST or rule.mode != PLAIN or rule.arity != 3:
            continue
        weights = columns.node_value.at[columns.constraint_start.at[constraint]]
        if 2 * columns.array_length.at[weights] > len(items):
            row = translator.sum_of(constraint)
            is_capacity = all(x in items and weight > 0 for x, weight in row.terms.items())
            if is_capacity and 2 * len(row.terms) > len(items) and abs(row.constant) <= LIMIT:
                rows.append((constraint, row))
    return rows


def post_knapsack_bounds(translator: Translator, cost: SumCost) -> None:
    engine = translator.engine
    profits = {view ^ 1: weight for view, weight in cost.weights.items()}
    if len(profits) < LEAST_ITEMS or any(x & 1 for x in profits):
        return
    rows = _capacity_rows(translator, profits)
    if not 0 < len(rows) <= MOST_ROWS:
        return
    gain = cost.without_offset() ^ 1
    for constraint, row in rows:
        engine.origin = constraint
        weights = [row.terms.get(x, 0) for x in profits]
        load = engine.constant(-row.constant)
        post_fractional_bound(engine, weights, list(profits.values()), list(profits), load, gain)
