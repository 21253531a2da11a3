"""The evaluator against the plain meaning of every predicate."""

import random
from itertools import product

import pytest
from helpers import brute_force, possible_values
from local_models import Bench
from random_models import Draft, presolvable

from fzn_engine.arrays import longs, longs_of
from fzn_engine.local.annealing import Annealing
from fzn_engine.randomness import Random
from fzn_parser import parse_text
from fzn_solve.translate.predicates import integer_predicates


@pytest.mark.parametrize("predicate", integer_predicates())
def test_no_violation_means_a_solution_and_each_solution_has_none(predicate, seeds):
    for seed in seeds(12):
        text = Draft(seed, room=200).add(predicate).text()
        bench = Bench(text)
        solutions = set(map(bench.words, brute_force(text)))
        if not solutions:  # what is wrong with constants alone is the engine's to find
            continue
        reached = set()
        for values in product(*map(possible_values, parse_text(text).variables)):
            bench.start_from(bench.words(values))
            if not bench.evaluator.broken.size:
                reached.add(bench.present())
        # A half-reified condition is computed as if it were a full one.
        is_tied = "_imp" in predicate and reached and reached < solutions
        assert reached == solutions or is_tied, (seed, text)


def test_moves_leave_the_state_as_a_fresh_start_would(seeds):
    moves = 0
    for seed in seeds(300):
        draft = presolvable(Draft(seed, room=10**6))
        text = draft.add(random.Random(seed).choice(integer_predicates())).text()
        bench, fresh = Bench(text), Bench(text)
        if bench.model.is_infeasible:
            continue
        annealing = Annealing(bench.evaluator, Random(seed, 0))
        annealing.cutoff = -1  # no solution ends the run
        annealing.start_from(longs(bench.model.variable_count))
        annealing.run(2000)
        moves += annealing.steps
        fresh.evaluator.start_from(longs_of(bench.state.cells))
        violations = range(bench.model.constraint_count)
        assert fresh.present() == bench.present(), (seed, text)
        assert [*map(fresh.evaluator.violation, violations)] == [
            *map(bench.evaluator.violation, violations)
        ], seed
        assert [*map(bool, fresh.evaluator.broken.place)] == [
            *map(bool, bench.evaluator.broken.place)
        ]
    assert moves > 10_000
