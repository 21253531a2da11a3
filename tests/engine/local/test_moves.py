"""Moves that are meant to keep a constraint do keep it, and tabu search colours a graph."""

import random
from itertools import combinations

import pytest
from helpers import Budget, constrain, solve
from local_models import Bench, numbered, tour
from random_models import text_of

from fzn_engine.local.blame import Blame
from fzn_engine.local.moves import Moves
from fzn_engine.randomness import Random


def count_moves(text, start):
    """Make each move that is proposed, from a solution. None may break anything."""
    bench, randomness = Bench(text), Random(0, 0)
    bench.start_from(start)
    moves, seen = Moves(bench.evaluator, Blame(bench.evaluator, randomness), randomness), set()
    for step in range(3000):
        if moves.make(bench.numbers[step % len(start)], 0):
            bench.evaluator.evaluate()
            bench.evaluator.commit()
            seen.add(bench.present())
        assert not bench.evaluator.broken.size, bench.present()
    return len(seen)


@pytest.mark.parametrize("kind", ["circuit", "subcircuit"])
def test_a_circuit_stays_one(kind):
    text = tour(range(0, 400, 10)).replace("fzs_circuit", f"fzs_{kind}")
    assert count_moves(text, [*range(2, 41), 1]) > 1000


def test_words_stay_accepted():
    """No more than two of 2 and 3 in a row, and the last is 1."""
    names, text = numbered("x", 36, "1..3")
    transitions = [1, 2, 2, 1, 3, 3, 1, 0, 0]
    words = [text_of(names[k : k + 12]) for k in (0, 12, 24)]
    text += constrain(*(f"fzs_regular({word},3,1..3,{transitions},1,{{1}})" for word in words))
    assert count_moves(text + "solve satisfy;", [1] * 36) > 1000


def test_tabu_search_finds_a_hidden_colouring():
    draw = random.Random(1)
    names, text = numbered("x", 200, "1..8")
    pairs = [(a, b) for a, b in combinations(range(200), 2) if (a - b) % 8 and draw.random() < 0.33]
    draw.shuffle(names)
    text += constrain(*(f"int_ne({names[a]},{names[b]})" for a, b in pairs))
    run = solve(text + "solve satisfy;", Budget(300_000_000), free_search=True)
    assert run.observer.finders == ["local search, tabu"]
