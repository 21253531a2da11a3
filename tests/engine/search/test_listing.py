"""Listing solutions along a path, as happens once there are many."""

import random
from itertools import compress, product

import pytest
from helpers import Collector, all_solutions, brute_force, declare, posted, projected, solve
from random_models import random_settings, small_model

from fzn_engine.portfolio import catalogue
from fzn_engine.search import enumeration


@pytest.mark.parametrize("blocked", [0, 3])
def test_a_path_gives_each_solution_once(blocked, seeds, monkeypatch):
    monkeypatch.setattr(enumeration, "most_blocked", lambda: blocked)
    for seed in seeds(400):
        draft, _, head = small_model(seed)
        text = draft.text(f"{head} satisfy;")
        options = random_settings(draft.random, optimising=False) if seed % 2 else {}
        expected = projected(text, brute_force(text))
        assert all_solutions(text, **options) == expected, f"{options}\n{text}"


def test_the_order_of_the_annotation_is_kept():
    text = declare(a="1..12", b="1..12", c="1..12")
    text += "solve :: int_search([a,b,c],input_order,indomain_max,complete) satisfy;"
    found = solve(text, all_solutions=True).observer.solutions
    assert len(found) == 12**3 and found == sorted(found, reverse=True)


class Meter(Collector):
    def __init__(self):
        super().__init__()
        self.work = []

    def on_solution(self, run):
        self.work.append(posted(run).engine.store.work)


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize(
    "variables",
    [
        declare(**dict.fromkeys("abcde", "1..7")),
        declare(a="1..16807"),
        "var 1..3: hidden;" + declare(**dict.fromkeys("abcde", "1..7")),
    ],
)
def test_a_late_solution_costs_no_more_than_an_early_one(variables, free):
    run = solve(variables + "solve satisfy;", Meter(), all_solutions=True, free_search=free)
    work = run.observer.work
    assert len(work) == 7**5 and work[-1] - work[-2000] < 1.3 * (work[3000] - work[1000])


def test_the_linear_program_assumes_nothing_of_its_own_while_listing(monkeypatch):
    monkeypatch.setitem(catalogue.ROLES["alone"], "lp", 10_000)
    draw, names = random.Random(0), [f"x{i}" for i in range(18)]
    weights = [draw.randint(20, 99) for _ in names]
    side = sum(weights) // 2
    text = declare(**dict.fromkeys(names, "0..1"))
    text += f"constraint int_lin_eq({weights},[{','.join(names)}],{side});solve satisfy;"
    points = product((0, 1), repeat=len(names))
    expected = [point for point in points if sum(compress(weights, point)) == side]
    run = solve(text, all_solutions=True, free_search=True)
    assert run.statistics()["pivots"] and sorted(run.observer.solutions) == expected
