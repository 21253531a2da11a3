"""Searches with the linear program."""

import random

import pytest
from helpers import (
    Budget,
    all_solutions,
    brute_force,
    command,
    constrain,
    declare,
    projected,
    solve,
)
from random_models import Draft, presolvable, random_settings

from fzn_engine.portfolio import context


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(context, "DELAY", 0)


def transport(seed, scale=1, size=6):
    """Each source can serve one sink for 1 a unit, and the others for more."""
    draw, places = random.Random(seed), range(size)
    needs = [draw.randint(100, 400) * scale for _ in places]
    names = [[f"x{i}_{j}" for j in places] for i in places]
    every = [x for row in names for x in row]
    costs = [1 if i == j else draw.randint(2, 30) for i in places for j in places]
    text = declare(cost="int", **dict.fromkeys(every, f"0..{500 * scale}"))
    for i in places:
        text += constrain(
            f"int_lin_le({[1] * size},[{','.join(names[i])}],{needs[i] + 7})",
            f"int_lin_eq({[1] * size},[{','.join(row[i] for row in names)}],{needs[i]})",
        )
    text += constrain(f"int_lin_eq({[-1, *costs]},[cost,{','.join(every)}],0)")
    search = f"int_search([{','.join(reversed(every))}],input_order,indomain_split,complete)"
    return text + f"solve :: {search} minimize cost;", sum(needs)


@pytest.mark.parametrize("scale", [1, 100_000])
@pytest.mark.parametrize("options", [{"free_search": True}, {}, {"heuristic": "wdeg-o"}], ids=str)
def test_the_program_proves_what_propagation_cannot(options, scale):
    text, optimum = transport(0, scale)
    run = solve(text, Budget(300_000_000 if scale == 1 else 100_000_000), **options)
    assert run.bound == optimum and run.statistics()["pivots"] > 0
    if scale == 1 or "free_search" in options:
        assert (run.status.value, run.best.objective) == ("optimal", optimum)


@pytest.mark.parametrize("options", [{"without": ["lp"]}, {"presolve": "off", "lookback": "none"}])
def test_it_can_be_switched_off(options):
    run = solve(transport(0)[0], Budget(5_000_000), **options)
    assert run.status.value != "optimal" and run.statistics()["pivots"] == 0


def test_it_is_named_in_the_progress_table():
    done = command("-f", "-v", "-s", "-", text=transport(0)[0])
    assert "presolve left" in done.stderr and "bound: lp" in done.stderr
    assert "pivots=" in done.stdout and "cuts=" in done.stdout


def test_any_search_with_it_finds_the_solutions_and_the_optimum(at_once, seeds):
    pivots = 0
    for seed in seeds(400):
        draft = presolvable(Draft(seed, room=2000))
        everything = brute_force(text := draft.text())
        options = random_settings(draft.random, optimising=False)
        options.pop("filtering", None)
        assert all_solutions(text, **options) == projected(text, everything), f"{options}\n{text}"
        names = draft.names["int"]
        weights = draft.numbers(len(names), -9, 9)
        draft.declarations.append("var -999..999: cost;")
        draft.constraints.append(
            f"constraint int_lin_eq({[-1, *weights]},[{','.join(['cost', *names])}],0);"
        )
        run = solve(text := draft.text("solve minimize cost;"), **options)
        costs = [
            sum(w * values[int(x[1:])] for w, x in zip(weights, names)) for values in everything
        ]
        assert (run.best and run.best.objective) == min(costs, default=None), f"{options}\n{text}"
        pivots += run.statistics()["pivots"]
    assert pivots > 50


def test_it_leaves_the_order_of_an_annotation(at_once, seeds):
    for seed in seeds(5):
        text, _ = transport(seed, size=3)
        text = text.replace("indomain_split", "indomain_reverse_split")
        text = text.replace("solve", constrain("int_le(cost,2000)") + "solve")
        text = text.replace("minimize cost", "satisfy")
        runs = [solve(text, num_solutions=700, without=parts) for parts in ([], ["lp"])]
        assert runs[0].observer.solutions == runs[1].observer.solutions
        assert runs[0].statistics()["pivots"] > 0
