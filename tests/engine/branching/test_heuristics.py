"""Each heuristic's scores after a few decisions, against its formula."""

from math import sqrt
from statistics import mean, variance

import pytest
from helpers import constrain, declare, translate, views_of

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.search.policy import StopCondition
from fzn_solve.run.options import Options

# The example of Palmieri and Perez.
FOUR = (
    declare(a="1..4", b="1..4", c="1..4", d="1..4", cost="2..8")
    + constrain("fzn_all_different_int([a,b,c,d]) :: value_propagation", "int_plus(c,d,cost)")
    + "solve :: int_search([a,b,c,d], input_order, indomain_min, complete) minimize cost;"
)
A, B, C, D, COST = range(5)
STAR = (
    declare(a="1..4", b="1..2", c="1..3", d="{1,4,9}", e="1..2")
    + constrain(
        "int_ne(a,b)", "int_ne(a,c)", "int_ne(a,d)", "int_ne(b,c)", "int_ne(b,e)", "int_ne(c,e)"
    )
    + "solve satisfy;"
)


class Bench:
    """One heuristic on one model, with the decisions made by hand."""

    def __init__(self, text, name, **options):
        options = {"lookback": "none", "presolve": "off", **options}
        loaded = translate(text, **options)
        self.xs = views_of(loaded)
        self.solutions = []
        self.search = EngineSearch(loaded.posting, Options(**options), self.note_solution).search
        self.store, self.stepper = self.search.store, self.search.stepper
        assert self.search.settle()
        self.strategy = Strategy(loaded.problem, Options(**options), self.search)
        self.heuristic = self.strategy.heuristic(name) if name != "vsids" else self.strategy.vsids
        self.stepper.listeners = self.strategy.listeners

    def note_solution(self):
        self.solutions.append(tuple(self.store.min(x) for x in self.xs))

    def assign(self, place, value):
        return self.stepper.decide(self.store.equals(self.xs[place], value), self.xs[place])

    def tries(self, *assignments):
        for place, value in assignments:
            self.assign(place, value)
        self.stepper.backtrack(0)
        return self

    def scores(self, *places):
        self.heuristic.refresh()
        return [self.heuristic.score(self.xs[place]) for place in places]


def test_the_worked_example_of_objective_based_search():
    options = {"obs_weights": (-1, 1), "obs_gamma": 1}
    bench = Bench(FOUR, "obs", **options)
    bounds = [bench.store.domain(bench.xs[COST])]
    for place, value in (A, 1), (B, 2), (C, 3):
        bench.assign(place, value)
        bounds.append(bench.store.domain(bench.xs[COST]))
    assert [(values[0], values[-1]) for values in bounds] == [(2, 8), (4, 8), (6, 8), (7, 7)]
    assert bench.scores(A, B, C) == [-2, -2, 0]

    def tree(name):
        bench = Bench(FOUR, "obs", **options)
        bench.heuristic.random_ties = False
        branched = []
        bench.search.report = lambda: branched.append(
            (bench.stepper.variables.to_list(), bench.note_solution())
        )
        bench.search.run(bench.strategy.policy(name), StopCondition(FOREVER, FOREVER))
        orders = [[bench.xs.index(x) for x in xs] for xs, _ in branched]
        return [solution[COST] for solution in bench.solutions], orders, bench.search.nodes

    costs, orders, nodes = tree("obs")
    assert (costs[:2], costs[-1]) == ([7, 5], 3)
    assert orders[:2] == [[A, B, C], [A, C, D]]
    assert nodes < tree("lexico")[2]


def test_objective_based_scores_are_a_moving_average():
    bench = Bench(FOUR, "obs", obs_weights=(-1, 0.5), obs_gamma=0.25).tries((A, 1)).tries((A, 4))
    assert bench.scores(A, B) == [0.75 * 0.25 * (-1 * 2) + 0.25 * (0.5 * 2), 0]
    counted = Bench(FOUR, "obs", obs_delta="count").tries((A, 1))
    assert counted.scores(A) == [0.5 * -1]


def test_the_optimistic_bound_of_a_maximum_is_the_upper():
    bench = Bench(FOUR.replace("minimize", "maximize"), "obs").tries((A, 4)).tries((B, 1))
    assert bench.scores(A, B) == [0.5 * -2, 0]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("dom", [-3, -2, -2]),
        ("max-dom", [3, 2, 2]),
        ("smallest", [-2, -1, -1]),
        ("largest", [4, 2, 2]),
        ("deg", [3, 3, 2]),
        ("ddeg", [2, 3, 2]),
        ("wdeg", [2, 3, 2]),
        ("dom-ddeg", [2 / 3, 3 / 2, 2 / 2]),
        ("brelaz", [2 / 7 - 3, 3 / 7 - 2, 2 / 7 - 2]),
    ],
)
def test_classic_orders(name, expected):
    bench = Bench(STAR, name)
    bench.assign(D, 1)
    assert bench.scores(A, B, 4) == pytest.approx(expected)


def test_a_failure_raises_the_weight_of_its_constraint():
    text = declare(a="1..2", b="1..2", c="1..3")
    text += constrain("int_ne(a,c)", "int_le(a,b)", "int_lin_le([1,1],[a,b],3)") + "solve satisfy;"
    bench = Bench(text, "dom-wdeg")
    assert bench.scores(A, B, C) == [3 / 2, 2 / 2, 1 / 3]
    assert not bench.assign(A, 2)
    assert bench.tries().tries((A, 2)).scores(A, B, C) == [5 / 2, 4 / 2, 1 / 3]


def test_activities_decay_only_while_free():
    bench = Bench(FOUR, "abs", abs_decay=0.5)
    bench.assign(A, 2)  # a, b, c and d shrink
    bench.assign(B, 3)  # b, c and d
    bench.tries()
    bench.heuristic.refresh()
    assert [bench.heuristic.activity(x) for x in bench.xs] == [1, 2, 1.5, 1.5, 0]
    first, second, third = bench.scores(A, B, C)
    assert (second / first, third / first) == (2, 1.5)
    bench.tries((A, 1)).tries((A, 3)).tries((A, 4))  # 1 and 4 shrink the cost too
    assert bench.heuristic.value(bench.xs[A]) in (2, 3)


def test_impacts_and_their_variance():
    space = 4**4 * 7
    at_the_root = 1 - 3**3 * 5 / space
    after_b = 1 - 2**2 * 3 / (3**3 * 7)
    of_b = 1 - 3**3 * 7 / space
    bench = Bench(FOUR, "ibs", ibs_risk=-1).tries((A, 1)).tries((B, 2), (A, 1))
    samples = [at_the_root, after_b]
    assert bench.scores(A, B, C) == pytest.approx(
        [-(3 + 1 - mean(samples) - sqrt(variance(samples))), -(3 + 1 - of_b), -4]
    )
    blended = Bench(FOUR, "ibs", ibs_blend=8).tries((A, 1)).tries((B, 2), (A, 1))
    assert blended.scores(A) == pytest.approx([-(3 + 1 - (7 * at_the_root + after_b) / 8)])


def test_initial_impacts_by_value_and_by_halves():
    by_value = Bench(FOUR, "ibs")
    by_value.strategy.initialise(0)
    assert by_value.scores(A) == pytest.approx([-(27 * 5 + 27 * 7) * 2 / (4**4 * 7)])
    by_halves = Bench(FOUR, "ibs", ibs_split=1)
    by_halves.strategy.initialise(0)
    assert by_halves.scores(A) == pytest.approx([-4 * (1 / 2) / 2])


@pytest.mark.parametrize("name", ["abs-o", "ibs-o", "wdeg-o"])
def test_a_hybrid_blends_scaled_scores(name):
    bench = Bench(FOUR, name, obs_alpha=0.3).tries((A, 1), (C, 4)).tries((B, 3), (D, 2))
    free = bench.xs[:4]
    chosen = bench.strategy.selection(name, free).choose()

    def scaled(half):
        scores = [half.score(x) for x in free]
        return [(s - min(scores)) / (max(scores) - min(scores)) for s in scores]

    halves = zip(scaled(bench.heuristic.first), scaled(bench.heuristic.second))
    expected = [0.3 * classic + 0.7 * objective for classic, objective in halves]
    assert bench.scores(A, B, C, D) == pytest.approx(expected)
    assert expected[free.index(chosen)] == max(expected)


def test_conflict_activity_grows_with_each_conflict():
    text = declare(a="0..1", b="0..1", c="0..1", d="0..1")
    pairs = ("a,b", "c,d")
    text += constrain(*(f"int_lin_le([1,{k}],[{p}],{int(k > 0)})" for p in pairs for k in (1, -1)))
    bench = Bench(text + "solve satisfy;", "vsids", lookback="learn")
    for place in (A, C):
        bench.search.assumptions.push(bench.store.literal(bench.xs[place], 1))
        bench.search.run(bench.strategy.policy("vsids"), StopCondition(FOREVER, FOREVER))
    vsids = bench.heuristic
    activities = [vsids.heap.activity[x >> 1] for x in bench.xs]
    assert activities == pytest.approx([1, 1, 1 / 0.95, 1 / 0.95])
