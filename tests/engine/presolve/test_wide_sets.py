"""Sets of a few points, against sets of a Boolean an element."""

import pytest
from helpers import constrain, declare, posted, solve
from random_models import Draft

from fzn_engine.presolve.values import wide_sets
from fzn_parser import FlatZincError

OPERATIONS = ["set_union", "set_intersect", "set_diff", "set_symdiff"]
RELATIONS = ["set_eq", "set_ne", "set_subset", "set_superset", "set_le", "set_lt"]


def set_model(d):
    def some_set():
        constants = [d.some(-2, 1), f"{d.number(-9, 0)}..{d.number(0, 30)}"]
        return d.random.choice(constants) if d.chance(0.25) else d.random.choice("abc")

    def truth():
        return d.random.choice(["true", "false", "p", "q"])

    makers = [
        lambda: f"{d.random.choice(OPERATIONS)}({some_set()},{some_set()},{some_set()})",
        lambda: f"{d.random.choice(RELATIONS)}_reif({some_set()},{some_set()},{truth()})",
        lambda: f"set_in_reif({d.random.choice(['x', 'y', '0'])},{some_set()},{truth()})",
        lambda: f"set_card({d.random.choice('abc')},{d.random.choice(['n', '2'])})",
        lambda: f"array_var_set_element(n,[{some_set()},{some_set()}],{some_set()})",
    ]
    text = declare(**{s: f"set of {d.number(-9, 1)}..{d.number(2, 25)}" for s in "abc"})
    text += declare(x="-12..30", y="-12..30", n="0..3", p="bool", q="bool", cost="-999..999")
    text += constrain(*(d.random.choice(makers)() for _ in range(d.number(1, 5))))
    text += constrain(f"bool_lin_eq({d.numbers(2, -9, 9)},[p,q],gain)")
    text += constrain(f"int_lin_eq({[-1, 1, *d.numbers(3)]},[cost,gain,x,y,n],0)")
    return declare(gain="-99..99") + text + "solve minimize cost;"


def test_the_optimum_stays_and_the_sets_come_back_whole(seeds, monkeypatch):
    monkeypatch.setattr(wide_sets, "WIDE", 1)
    monkeypatch.setattr(wide_sets, "POINT_COST", 0)
    changed = 0
    for seed in seeds(300):
        text = set_model(Draft(seed))
        plain, run = solve(text, presolve="off"), solve(text, free_search=True)
        assert run.status == plain.status, text
        assert not plain.best or run.best.objective == plain.best.objective, text
        changed += bool(posted(run).presolved.report.undo.points and run.best)
    assert changed > 100


def two_members(top):
    text = declare(s=f"set of 1..{top}", x=f"1..{top}", y=f"1..{top}")
    return text + constrain("set_card(s,2)", "set_in(x,s)", "set_in(y,s)", "int_lt(x,y)")


def test_the_width_costs_nothing():
    run = solve(two_members(10**15) + "solve maximize x;")
    assert run.best.objective == 10**15 - 1 and run.statistics()["variables"] < 100


def test_a_wide_set_that_must_be_listed_is_refused():
    with pytest.raises(FlatZincError, match=r"test.fzn:1:.*universe is too large"):
        solve(two_members(10**7) + "solve satisfy;", all_solutions=True)
