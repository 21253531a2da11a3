"""The program's own tree, with its presolve and its cuts, against HiGHS."""

import random
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from helpers import Budget, solve
from mixed_models import Program, Tangled

from fzn_engine.arrays import doubles, flags
from fzn_engine.core.store import Store
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.combination import Combination
from fzn_engine.lp.presolve.reduced import Reduced
from fzn_engine.lp.program import Program as LinearProgram
from fzn_engine.lp.rows import Rows
from fzn_engine.lp.tree.branch_and_cut import BranchAndCut
from fzn_engine.portfolio import catalogue, context
from fzn_engine.portfolio.linear import part
from fzn_engine.randomness import Random


def box_of(bounds, integer_count):
    least, is_whole = doubles(2 * len(bounds)), flags(len(bounds))
    for x, (low, high) in enumerate(bounds):
        least[2 * x], least[2 * x + 1] = (
            -inf if low is None else low,
            -inf if high is None else -high,
        )
        is_whole[x] = x < integer_count
    return ColumnBox(Store(lambda: None), least, is_whole)


def first_program(model):
    rows, goal = Rows(), len(model.names)
    for relation, weights, side in [("le", [*model.costs, -1], 0), *model.rows]:
        for column, weight in enumerate(weights):
            if weight:
                rows.add_term(weight, column)
        rows.close(side if relation == "eq" else -inf, side)
    box = box_of([*model.bounds, (None, None)], len(model.integers))
    return Reduced(LinearProgram(rows, box, goal), list(range(goal + 1)))


def assert_is_solution(model, point):
    for relation, weights, side in model.rows:
        excess = np.dot(weights, point) - side
        assert (abs(excess) if relation == "eq" else excess) < 1e-5 * (1 + max(map(abs, weights)))
    for x, (low, high) in zip(point, model.bounds):
        assert (low is None or x > low - 1e-6) and (high is None or x < high + 1e-6)
    assert all(abs(x - round(x)) < 1e-6 for x in point[: len(model.integers)])


def by_tree_alone(model, seed, first_cutoff):
    """With no heuristic to find the optimum first, so that a wrong pruning shows."""
    costs = [inf]

    def offer(point):
        assert_is_solution(model, point := np.array(point)[:-1])
        costs.append(np.dot(model.costs, point))
        return min(costs) - 1e-6 * (1 + abs(min(costs)))

    first = first_program(model)
    if (small := first.presolved(first.program.box.least, first_cutoff)) is None:
        return inf, None
    search = BranchAndCut(small, offer, Random(seed, 0))
    for _ in search.steps(inf if seed % 3 else 0):
        pass
    return min(costs), search


def test_the_tree_alone_finds_the_optimum(seeds):
    nodes = cuts = removed = proofs = 0
    for seed in seeds(300):
        model = Tangled(seed)
        status, value = model.answer()
        first_cutoff = value + 0.01 * (1 + abs(value)) if value is not None and seed % 2 else inf
        cost, search = by_tree_alone(model, seed, first_cutoff)
        if search and (search.tree.doubtful or not search.bounding.is_proving):
            continue  # the engine would have the last word
        assert cost == (pytest.approx(value, rel=5e-6, abs=1e-4) if status == "optimal" else inf), (
            seed
        )
        proofs += 1
        if search:
            nodes, cuts = nodes + search.tree.nodes, cuts + search.root.cut_count
            removed += len(model.names) + 1 - search.program.width
    assert proofs > 0.9 * len(seeds(300)) and min(nodes, cuts, removed) > 300


@pytest.mark.parametrize("make", [Tangled, lambda seed: Program(seed, 6)], ids=["tangled", "open"])
def test_auto_agrees_with_highs_where_the_tree_leads(make, seeds, monkeypatch):
    monkeypatch.setattr(part, "FEW_INTEGERS", 0)
    monkeypatch.setattr(context, "DELAY", 0)
    monkeypatch.setitem(catalogue.ROLES["alone"], "lp", 10_000)
    trees = 0
    for seed in seeds(100):
        model = make(seed)
        status, value = model.answer()
        run = solve(model.text(), free_search=True, random_seed=seed)
        assert run.status.value == status, (seed, run.observer.warnings)
        if status == "optimal":
            assert run.best.objective == pytest.approx(value, rel=5e-6, abs=1e-4), seed
        trees += bool(run.solver.main and run.solver.main.linear.mixed)
    assert trees > 30


def test_noise_in_a_ray_does_not_hide_it():
    assert solve(Program(3259, 6).text(), Budget(100_000_000)).status.value == "unbounded"


def test_the_slack_of_a_combination_is_never_too_small(seeds):
    """Rows that nearly cancel, against the same sum in rationals."""
    for seed in seeds(200):
        draw, rows = random.Random(seed), Rows()
        bounds = [(-(10.0 ** draw.randint(-2, 9)), draw.random()) for _ in range(4)]
        weights = [draw.uniform(-1, 1) * 10 ** draw.randint(-3, 6) for _ in bounds]
        exact, side = [Fraction(0)] * 4, Fraction(0)
        total = Combination(rows, box_of(bounds, 0))
        for row in range(6):
            factor, multiplier = draw.uniform(1, 9), draw.choice([0.1, 1 / 3])
            own = [(-1) ** row * w * factor for w in weights]
            for column, weight in enumerate(own):
                rows.add_term(weight, column)
            rows.close(-inf, most := draw.uniform(-1, 1))
            total.add_row(row, multiplier := (0.7 if seed % 2 else multiplier) / factor)
            exact = [a + Fraction(multiplier) * Fraction(w) for a, w in zip(exact, own)]
            side += Fraction(multiplier) * Fraction(most)
        slack = side - sum(min(w * Fraction(end) for end in ends) for w, ends in zip(exact, bounds))
        assert (
            slack
            <= total.slack(-1)
            < slack + 1e-12 * (1 + np.dot(np.abs(weights), [1 - low for low, _ in bounds]))
        ), seed
