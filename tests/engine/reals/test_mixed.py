"""Models with variable bounds, large enough for dives, against HiGHS."""

import random

import pytest
from helpers import Budget, solve, translate
from mixed_models import Program

from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.portfolio.linear import part
from fzn_solve.run.options import Options


class Switched(Program):
    """Each flow is 0 unless its switch is paid for. Some have no bound but that."""

    def __init__(self, draw, flows, others):
        self.integers = [f"n{i}" for i in range(flows)]
        self.names = self.integers + [f"x{i}" for i in range(flows + others)]
        self.bounds = [(0, draw.choice([1, 1, 1, 2])) for _ in range(flows)]
        self.bounds += [(0, draw.choice([None, 5000.5])) for _ in range(flows + others)]
        self.costs = [draw.randint(200, 900) / 10 for _ in range(flows)]
        self.costs += [draw.randint(1, 30) / 10 for _ in range(flows + others)]
        self.rows, self.sign = [], 1

    def add(self, relation, terms, side):
        self.rows.append((relation, [terms.get(x, 0) for x in range(len(self.names))], side))


def lot_sizes(seed, periods):
    draw = random.Random(seed)
    program = Switched(draw, periods, periods)
    demands = [draw.randint(10, 300) / 10 for _ in range(periods)]
    for t, demand in enumerate(demands):
        made, stock = periods + t, 2 * periods + t
        program.add("eq", {made: 1, stock: -1} | ({stock - 1: 1} if t else {}), demand)
        program.add("le", {made: 1, t: -draw.choice([60.5, round(sum(demands[t:]), 1)])}, 0)
    return program


def network(seed, arcs):
    draw = random.Random(seed)
    nodes = 2 + arcs // 4
    program = Switched(draw, arcs, nodes)
    ends = [draw.sample(range(nodes), 2) for _ in range(arcs)]
    for arc in range(arcs):
        program.add("le", {arcs + arc: 1, arc: -draw.randint(100, 700) / 10}, 0)
    for node in range(1, nodes):
        gains = {arcs + k: draw.choice([1, 1, 0.9]) for k, (_, b) in enumerate(ends) if b == node}
        losses = {arcs + k: -1 for k, (a, _) in enumerate(ends) if a == node}
        program.costs[2 * arcs + node] = 25.0  # to buy what does not arrive
        program.add("eq", gains | losses | {2 * arcs + node: 1}, draw.randint(10, 200) / 10)
    return program


@pytest.mark.parametrize("make", [lot_sizes, network])
def test_dives_and_cuts_keep_the_optimum(make, seeds, monkeypatch):
    monkeypatch.setattr(part, "FEW_INTEGERS", 0)
    cuts = 0
    for seed in seeds(15):
        program = make(seed, 8 + seed % 16)
        run = solve(program.text(), free_search=True, random_seed=seed)
        assert run.status.value == "optimal", (seed, run.observer.warnings)
        assert run.best.objective == pytest.approx(program.answer()[1], rel=3e-6), seed
        cuts += run.statistics()["cuts"]
    assert cuts > 20


def test_variable_bounds_close_most_of_the_gap_in_lot_sizing():
    program = lot_sizes(1, 30)
    solver = EngineSearch(translate(program.text()).posting, Options())
    assert solver.prepare()
    root, best = solver.linear.root, program.answer()[1]
    root.advance(10**9)
    assert 0 <= best * (1 + 1e-9) - root.relaxed.value < 0.1 * (best - root.first_value)


def test_a_large_model_soon_has_a_good_solution():
    program = lot_sizes(2, 300)
    run = solve(program.text(), Budget(150_000_000), free_search=True)
    assert run.best.objective < 1.02 * run.bound
    assert any(name.startswith("lp, ") for name in run.observer.finders)
