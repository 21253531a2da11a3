"""Plain bounds never cut off the optimum, and they prove what they are for."""

import pytest
from helpers import brute_force, constrain, declare, model_of, solve
from pass_models import loads, used_bins
from random_models import Draft

from fzn_engine.presolve.passes import Wishes, presolve

BEFORE = ["tidying", "affine", "narrowing", "objective"]


def bound_of(text, names):
    model = model_of(text)
    presolve(model, Wishes(names), lambda: None)
    return None if model.is_infeasible else model.low.at[model.goals[0].variable]


@pytest.mark.parametrize(("make", "count"), [(loads, 400), (used_bins, 60)])
def test_the_bound_is_at_most_the_optimum(make, count, seeds):
    raised = 0
    for seed in seeds(count):
        text = make(Draft(seed, room=8)).text("solve minimize i0;")
        optimum = min((values[0] for values in brute_force(text)), default=None)
        run = solve(text)
        assert (run.best and run.best.objective) == optimum, text
        if optimum is not None:
            bound = bound_of(text, [*BEFORE, "loads"])
            assert bound is not None and bound <= optimum, text
            raised += bound > bound_of(text, BEFORE)
    assert raised >= count // 20


def test_a_machine_has_its_load_between_the_first_head_and_the_least_tail():
    text = declare(end="0..99", **dict.fromkeys("abc", "2..99"))
    text += constrain("fzs_disjunctive([true,true,true],[a,b,c],[3,4,5])")
    text += constrain(*(f"int_lin_le([1,-1],[{x},end],-{n})" for x, n in zip("abc", (9, 5, 8))))
    assert bound_of(text + "solve minimize end;", ["loads"]) == 2 + 12 + 1
