"""The simplex against HiGHS, on random programs."""

import random

import highspy
import numpy as np
import pytest

from fzn_engine.core.constants import FOREVER, LIMIT, NONE
from fzn_engine.core.store import Store
from fzn_engine.lp.columns import ColumnTable
from fzn_engine.lp.constants import ENDLESS, INFEASIBLE, INFINITE, OPTIMAL
from fzn_engine.lp.program import Program
from fzn_engine.lp.rows import Rows
from fzn_engine.lp.simplex.dual import Simplex
from fzn_engine.lp.simplex.ratio_test import RatioTest

# Each kind draws a row's weights, and the half-width of a column.
KINDS = {
    "plain": (lambda d, _: d.choice([-1, 1]) * d.randint(1, 20), lambda d: d.randint(1, 30)),
    "degenerate": (lambda d, _: d.choice([1, 1, -1]), lambda d: 1),
    "badly scaled": (lambda d, size: d.choice([-1, 1]) * d.randint(1, 9) * size, lambda d: 100),
    "wide": (lambda d, _: d.choice([-1, 1]) * d.randint(1, 5), lambda d: d.choice([9, LIMIT])),
}


class Case:
    def __init__(self, seed, kind):
        self.draw = draw = random.Random(seed)
        weight, half_width = KINDS[kind]
        self.store = Store(lambda: None)
        self.columns = columns = ColumnTable(self.store)
        count = draw.choice([3, 10, 40, 120])
        for width in [half_width(draw) for _ in range(count)]:
            columns.add_integer(self.store.new_variable(-width, width))
        self.rows = Rows()
        self.costs = {
            j: draw.randint(-9, 9) or 1 for j in draw.sample(range(1, count + 1), count // 2)
        }
        self.add(self.costs, -ENDLESS, 0)
        sizes = [10 ** draw.randint(0, 3) for _ in range(count + 1)]
        inside = [draw.randint(-1, 1) for _ in range(count + 1)]
        stray = draw.choice([0, 0, 3])
        for _ in range(draw.randint(1, 2 * count)):
            size = 10 ** draw.randint(0, 4)
            chosen = draw.sample(range(1, count + 1), draw.randint(1, min(count, 8)))
            terms = {j: weight(draw, size * sizes[j]) for j in chosen}
            centre = sum(w * inside[j] for j, w in terms.items())
            centre += draw.randint(-stray, stray) * abs(terms[chosen[0]])
            low, high = centre - draw.choice([0, 0, 2]), centre + draw.choice([0, 0, 3])
            self.add(terms, *draw.choice([(low, high), (low, ENDLESS), (-ENDLESS, high)]))
        self.program = Program(self.rows, columns.box(), NONE)

    def add(self, terms, least, most):
        for column, weight in terms.items():
            self.rows.add_term(weight, column)
        self.rows.close(least, most)

    def by_highs(self):
        rows, columns, highs = self.rows, self.columns, highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        number = lambda v: v if abs(v) < LIMIT else v * np.inf  # noqa: E731
        for j in range(columns.count):
            highs.addVar(number(columns.least(2 * j)), number(-columns.least(2 * j + 1)))
            highs.changeColCost(j, self.costs.get(j, 0))
        for row in range(1, rows.count):
            part = slice(rows.start.at[row], rows.start.at[row + 1])
            terms = np.array(rows.column.at[part], np.int32), np.array(rows.weight.at[part], float)
            highs.addRow(
                number(rows.least.at[row]), number(rows.most.at[row]), len(terms[0]), *terms
            )
        highs.run()
        return highs.getModelStatus().name, highs.getObjectiveValue()

    def by_us(self):
        self.program.box.least[:] = self.columns.box().least
        return self.program.solve(FOREVER >> 1, ENDLESS)


@pytest.mark.parametrize("kind", KINDS)
def test_it_agrees_with_highs_as_bounds_change(kind, seeds):
    outcomes = []
    for seed in seeds(60):
        case = Case(seed, kind)
        for _ in range(5):
            outcome, (status, value) = case.by_us(), case.by_highs()
            outcomes.append(status)
            if status == "kInfeasible":
                assert outcome == INFEASIBLE, seed
                break
            if status == "kOptimal":
                assert outcome == OPTIMAL, seed
                assert case.program.objective() == pytest.approx(value, rel=1e-5, abs=1e-3), seed
            elif status == "kUnbounded":
                assert case.program.objective() < -1e6, seed
            x = case.draw.randrange(2, 2 * case.store.variable_count)
            case.store.tighten(x, case.draw.randint(-1, 1), -1, 0)
    assert outcomes.count("kOptimal") > 30 and outcomes.count("kInfeasible") > 5


def test_a_tall_and_sparse_program_takes_little_work_for_each_pivot(seeds):
    """Its vectors are thin, so the solves skip whole blocks."""
    size = 20_000
    for seed in seeds(2):
        draw, store, highs = random.Random(seed), Store(lambda: None), highspy.Highs()
        simplex = Simplex(size, store)
        highs.setOptionValue("output_flag", False)
        for column in range(size):
            simplex.set_cost(column, cost := draw.uniform(1, 3), 1.0)
            simplex.basis.set_bounds(column, 0.0, 10.0)
            highs.addCol(cost, 0.0, 10.0, 0, [], [])
        for row in range(size):
            columns = sorted({(row + draw.randrange(6)) % size for _ in range(3)})
            weights, least = [draw.uniform(0.3, 1) for _ in columns], draw.uniform(0, 2)
            for column, weight in zip(columns, weights):
                simplex.matrix.add_entry(column, weight)
            simplex.basis.close_row(least, INFINITE)
            highs.addRow(least, np.inf, len(columns), columns, weights)
        highs.run()
        assert simplex.solve(FOREVER >> 1, INFINITE) == OPTIMAL
        assert simplex.objective() == pytest.approx(highs.getObjectiveValue(), rel=1e-6)
        assert store.work / simplex.pivots < size / 5


@pytest.mark.parametrize("slack", [float("nan"), float("inf"), 1e305])
def test_the_ratio_test_ends_on_numbers_that_have_overflowed(slack):
    ratios = RatioTest()
    ratios.add(7, 1e-5, slack, 1e9)
    assert ratios.choose(1.0) == 7
