"""Bounds that raise each other a step at a time."""

import random

import pytest
from audit import Audit
from helpers import Budget, all_solutions, constrain, declare, posted, solve, translate, views_of

from fzn_engine.core.constants import DECISION

B_FIRST = "solve :: bool_search([b],input_order,indomain_max,complete) satisfy;"


def under_b(*rows):
    return constrain(*(f"int_lin_le_imp({weights},[{xs}],{most},b)" for weights, xs, most in rows))


CYCLES = {
    "scaled": under_b(([2, -3], "x,y", -1), ([3, -2], "y,x", -1)),
    "coprime": under_b(([100003, -99991], "x,y", -1), ([99991, -100003], "y,x", -1)),
    "three rows": under_b(([2, -3], "x,y", -1), ([3, -5], "y,z", 0), ([5, -2], "z,x", 0)),
    "rounding": under_b(
        *(([1, -2], "x,y", 1), ([-1, 2], "x,y", -1), ([1, -2], "x,z", 0), ([-1, 2], "x,z", 0))
    ),
}
# No single inference of this cycle explains why it goes on.
FORKED = under_b(([-2, 1, 1], "x,y,z", -1), ([1, -1], "x,y", 0), ([1, -1], "x,z", 0))


@pytest.mark.parametrize("domain", ["0..1000000000", "-1000000000000..0", "int"])
@pytest.mark.parametrize("lookback", ["learn", "cbj", "none"])
@pytest.mark.parametrize("cycle", CYCLES)
def test_a_cycle_with_slopes_is_refuted_without_walking_it(cycle, lookback, domain):
    text = declare(b="bool", **dict.fromkeys("xyz", domain)) + CYCLES[cycle] + B_FIRST
    run = solve(text, Budget(5_000_000), lookback=lookback, presolve="off")
    assert run.observer.solutions[0][0] is False


def test_a_slow_approach_ends_at_its_true_limit(seeds):
    for seed in seeds(20):
        draw = random.Random(seed)
        a, gain = draw.randint(3000, 9000), draw.randint(1, 40)
        text = declare(b="bool", x="0..1000000000", y="0..1000000000") + under_b(
            ([a - 1, -a], "x,y", -gain * a), ([1, -1], "y,x", 0)
        )
        search = "seq_search([bool_search([b],input_order,indomain_max,complete),"
        search += "int_search([x],input_order,indomain_min,complete)])"
        run = solve(text + f"solve :: {search} satisfy;", presolve="off")
        assert run.observer.solutions[0][:2] == (True, gain * a)


@pytest.mark.parametrize("options", [{"free_search": True}, {"heuristic": "ibs", "value": "min"}])
def test_a_probe_is_abandoned_at_its_budget(options):
    text = declare(b="bool", **dict.fromkeys("xyz", "0..1000000000")) + FORKED
    text += constrain("int_lin_ne_reif([1,1],[x,y],0,b)")
    run = solve(text + "solve satisfy;", Budget(500_000_000), presolve="on", **options)
    assert run.status.value == "satisfied" and len(posted(run).engine.store.event_view) < 2**20


@pytest.mark.parametrize("lookback", ["learn", "cbj", "none"])
def test_a_long_fixpoint_keeps_a_short_trail_and_loses_nothing(lookback):
    text = declare(a="1..2", b="bool") + "".join(f"var 0..1000000: {x};" for x in "xyz") + FORKED
    search = "int_search([a],input_order,indomain_min,complete)"
    text += B_FIRST.replace(":: bool", f":: {search} :: bool")
    options = {"lookback": lookback, "presolve": "off"}
    assert len(posted(solve(text, **options)).engine.store.event_view) < 2**20
    assert all_solutions(text, **options) == [(1, False), (2, False)]


def test_a_shortened_trail_still_explains_itself():
    text = declare(b="bool", x="0..1000000", y="0..1000000", z="0..1000000", w="0..1000000")
    text += under_b(([1, -1], "x,y", 0), ([1, -1], "w,x", 0))
    text += constrain("int_lin_le([1,-1],[y,z],-1)", "int_min(z,400000,w)")
    loaded = translate(text + "solve satisfy;", presolve="off")
    engine, (b, x, *_) = loaded.engine, views_of(loaded)
    assert engine.settle()
    engine.store.open_level()
    assert engine.store.tighten(b, 1, DECISION, 0) and engine.propagate()
    assert engine.store.min(x) == 400_000 and engine.store.event_count < 2**19
    witness = [engine.store.root_bounds[2 * v] for v in range(engine.store.variable_count)]
    Audit(engine, [witness]).check_level(True)
