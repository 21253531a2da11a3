"""The search by flips, against sums worked out afresh and against the engine."""

import random

import pytest
from helpers import Budget, constrain, declare, solve, translate

from fzn_engine.arrays import longs, longs_of
from fzn_engine.local.binary_rows import BinaryRows
from fzn_engine.local.domains import Domains
from fzn_engine.local.flip_scores import FlipScores
from fzn_engine.local.flipping import Flipping
from fzn_engine.local.wiring import Wiring
from fzn_engine.randomness import Random

NAMES = [f"x{i}" for i in range(8)]


def random_rows(draw):
    lows = [draw.choice([0, 0, -1, 4]) for _ in NAMES]
    text = declare(cost="-999..999", **{x: f"{v}..{v + 1}" for x, v in zip(NAMES, lows)})
    text += declare(a="bool", b="bool") + constrain("bool_clause([a],[b])")
    for _ in range(draw.randint(2, 7)):
        places = draw.sample(range(8), draw.randint(2, 5))
        weights = [draw.randint(-6, 9) or 1 for _ in places]
        room = sum(w * lows[i] for w, i in zip(weights, places)) + sum(weights) // 2
        text += constrain(f"int_lin_le({weights},[{','.join(NAMES[i] for i in places)}],{room})")
    costs = [-1, *(draw.randint(-9, 9) or 1 for _ in NAMES)]
    return text + constrain(f"int_lin_eq({costs},[cost,{','.join(NAMES)}],3)")


def rows_of(text):
    model = translate(text, presolve="off").model
    low, high = longs_of(model.low.to_list()), longs_of(model.high.to_list())
    return BinaryRows(Wiring(Domains(model, low, high), lambda: None))


def weighted_violations(scores, flipped=None):
    rows, total = scores.rows, 0.0
    for row in range(rows.count):
        terms = range(rows.start.at[row], rows.start.at[row + 1])
        bits = {
            i: scores.bit[rows.variable.at[i]] ^ (rows.variable.at[i] == flipped) for i in terms
        }
        excess = sum(rows.weight.at[i] * bit for i, bit in bits.items()) - rows.most.at[row]
        total += scores.weight[row] * max(0, excess)
    return total


def test_the_gains_stay_true(seeds):
    for seed in seeds(30):
        draw = random.Random(seed)
        rows = rows_of(random_rows(draw) + "solve minimize cost;")
        scores, variables = FlipScores(rows), rows.variables.to_list()
        scores.reset(longs(rows.model.variable_count))
        for _ in range(20):
            scores.flip(draw.choice(variables))
            scores.raise_weight(draw.randrange(rows.count))
            now = weighted_violations(scores)
            assert bool(now) == bool(scores.broken.size)
            for x in variables:
                assert scores.gain[x] == pytest.approx(
                    now - weighted_violations(scores, x), abs=1e-9
                )


@pytest.mark.parametrize(("direction", "sign"), [("minimize", 1), ("maximize", -1)])
def test_it_finds_the_optimum_of_a_small_model(direction, sign, seeds):
    solved = 0
    for seed in seeds(40):
        text = random_rows(random.Random(seed)) + f"solve {direction} cost;"
        rows = rows_of(text)
        flipping = Flipping(rows, Random(seed, 0))
        flipping.start_from(longs(rows.model.variable_count))
        exact = solve(text, without=["local"]).best
        best = sign * exact.objective if exact else None
        assert (flipping.cutoff + 1 if flipping.run(500_000) else None) == best, text
        solved += best is not None
    assert solved > 10


@pytest.mark.parametrize(
    "more",
    [
        "int_lin_eq([1,1],[x0,x1],1)",
        "int_le_reif(x0,x1,a)",
        "int_le(cost,x0)",
        "int_times(x0,x1,x2)",
    ],
)
def test_other_models_are_left_to_the_annealing(more):
    text = declare(cost="0..9", a="bool", **dict.fromkeys(NAMES[:3], "0..1")) + constrain(
        "int_lin_le([1,1,1],[x0,x1,x2],2)", "int_lin_eq([-1,2,3,4],[cost,x0,x1,x2],0)"
    )
    assert rows_of(text + "solve maximize cost;").fits
    assert not rows_of(text + constrain(more) + "solve maximize cost;").fits


def test_it_leads_auto_on_a_cover():
    draw, names = random.Random(1), [f"x{i}" for i in range(400)]
    text = declare(cost="0..400", **dict.fromkeys(names, "0..1"))
    for _ in range(300):
        text += constrain(f"int_lin_le({[-1] * 10},[{','.join(draw.sample(names, 10))}],-1)")
    text += constrain(f"int_lin_eq({[-1] + [1] * 400},[cost,{','.join(names)}],0)")
    run, plain = (
        solve(text + "solve minimize cost;", Budget(60_000_000), free_search=True, without=off)
        for off in ([], ["local"])
    )
    assert run.observer.finders[-1] == "local search, flips"
    assert run.best.objective < plain.best.objective
