"""Each pass against brute force, alone and with the others."""

import re
from collections import Counter
from itertools import combinations

import pytest
from helpers import (
    all_solutions,
    brute_force,
    constrain,
    declare,
    kinds,
    model_of,
    projected,
    solve,
)
from pass_models import MAKERS, NEEDS, boxed
from random_models import Draft, presolvable

from fzn_engine.presolve.passes import NAMES, Wishes, presolve
from fzn_engine.presolve.values import wide_sets
from fzn_engine.solver import presolved


@pytest.fixture
def changes(monkeypatch):
    """By pass, in how many runs it has changed something."""
    counts = Counter()

    def counted(model, wishes, poll):
        outcome = presolve(model, wishes, poll)
        counts.update(name for name, count in outcome.changes.items() if count)
        return outcome

    monkeypatch.setattr(presolved, "presolve", counted)
    return counts


@pytest.mark.parametrize("names", [*([name] for name in NAMES), NAMES], ids="+".join)
def test_a_pass_keeps_the_solutions_or_the_optimum(names, seeds, changes, monkeypatch):
    monkeypatch.setattr(presolved, "NAMES", [*NEEDS.get(names[0], []), *names])
    monkeypatch.setattr(wide_sets, "WIDE", 1)
    monkeypatch.setattr(wide_sets, "POINT_COST", 0)
    makers = [make for name in names for make in (presolvable, MAKERS.get(name, presolvable))]
    solved = 0
    for seed in seeds(150 if len(names) == 1 else 1000):
        draft = makers[seed % len(makers)](Draft(seed, room=2000))
        everything = brute_force(draft.text())
        solved += bool(everything)
        if makers[seed % len(makers)] is boxed:
            draft.declarations = [re.sub(r"-?\d+\.\.\d+", "int", x) for x in draft.declarations]
        text = draft.text()
        assert all_solutions(text) == projected(text, everything), text
        assert solve(text).status.value == ("satisfied" if everything else "unsatisfiable"), text
        if everything and draft.names["int"]:
            goal = draft.random.choice(draft.names["int"][: 1 if names == ["loads"] else None])
            direction, best = draft.random.choice([("minimize", min), ("maximize", max)])
            run = solve(text := draft.text(f"solve {direction} {goal};"))
            optimum = best(values[int(goal[1:])] for values in everything)
            assert (run.status.value, run.best.objective) == ("optimal", optimum), text
            check_a_sum(draft, everything)
    assert solved > 50
    least = 10 if len(names) == 1 else 1  # together, some leave little for the others
    assert not {name: changes[name] for name in names if changes[name] < least}


def check_a_sum(draft, everything):
    names = draft.names["int"]
    weights = draft.numbers(len(names), draft.random.choice([-5, 1]), 5)
    low, sign = draft.random.choice([-999, -999, -3]), draft.random.choice([1, -1])
    draft.declarations.append(f"var {low}..999: cost;")
    draft.constraints.append(
        f"constraint int_lin_eq({[sign, *weights]},[cost,{','.join(names)}],1);"
    )
    sums = [sum(w * values[int(x[1:])] for w, x in zip(weights, names)) for values in everything]
    costs = [cost for total in sums if (cost := sign * (1 - total)) >= low]
    for direction, best in ("minimize", min), ("maximize", max):
        run = solve(text := draft.text(f"solve {direction} cost;"))
        assert (run.best and run.best.objective) == best(costs, default=None), text


def origins(model, constraint):
    """All constraints of the input that were rewritten or merged into this one."""
    pairs, found = model.sources.to_list(), [constraint]
    for one in found:
        found += [b for a, b in zip(pairs[::2], pairs[1::2]) if a == one and b not in found]
    return sorted({model.origin.at[one] for one in found})


def test_what_is_merged_keeps_its_origins():
    text = declare(**dict.fromkeys("abcd", "1..9"), e="0..20", f="0..9") + constrain(
        *(f"int_ne({x},{y})" for x, y in combinations("abcd", 2)),
        *("int_lin_eq([2,-1],[a,e],0)", "int_lin_le([1,1,1],[e,b,f],17)", "int_times(f,f,c)"),
    )
    model = model_of(text + "solve satisfy;")
    presolve(model, Wishes(lists_solutions=True), lambda: None)
    live = [k for k in range(model.constraint_count) if model.is_live.at[k]]
    assert sorted(origins(model, k) for k in live) == [[0, 1, 2, 3, 4, 5], [6], [6, 7], [8]]


def test_aliases_duplicates_and_unused_definitions_cost_no_propagator():
    text = declare(x="0..5", y="0..5", z="0..5", w="0..20") + "var bool: unused;\n"
    text += constrain(
        *("int_eq(y,z)", "int_lin_ne([1,2],[x,y],7)", "int_lin_ne([1,2],[x,z],7)"),
        *("int_lin_eq([3,-1],[x,w],-2)", "int_lin_le([1,1],[x,y],10)", "int_eq_reif(x,y,unused)"),
    )
    text += "solve satisfy;"
    assert kinds(text).count("LinearNotZero") == 1 and "NotEqual" not in kinds(text)
    assert kinds(text, presolve="off").count("LinearNotZero") == 2
    assert all_solutions(text) == projected(text, brute_force(text))


def test_cliques():
    numbers = declare(**{f"x{i}": "1..11" for i in range(12)})
    numbers += constrain(*(f"int_ne(x{i},x{j})" for i, j in combinations(range(12), 2)))
    run = solve(numbers + "solve satisfy;")
    assert run.status.value == "unsatisfiable" and run.statistics()["choicePoints"] == 0
    flags = declare(**{f"b{i}": "bool" for i in range(8)})
    flags += constrain(*(f"bool_clause([],[b{i},b{j}])" for i, j in combinations(range(8), 2)))
    assert kinds(flags + "solve satisfy;", all_solutions=True) == ["AtMostOne"]
    assert len(all_solutions(flags + "solve satisfy;")) == 9


def left_by(name, text, lists=False):
    """The model after the first rounds and one more pass, which must have changed something."""
    model = model_of(text)
    names = ["tidying", "affine", "narrowing", "unused", name]
    assert presolve(model, Wishes(names, lists), lambda: None).changes[name] or model.is_infeasible
    return model


def bounds(model, *places):
    return [(model.low.at[x + 1], model.high.at[x + 1]) for x in places]


def live(model):
    return [k for k in range(model.constraint_count) if model.is_live.at[k]]


WIDE = declare(x="0..1000", y="0..1000", z="0..1000")
FLAGS = declare(**dict.fromkeys("abc", "bool"))


def test_residues():
    text = WIDE + constrain("int_lin_eq([1,6,9],[x,y,z],1001)") + "solve minimize x;"
    assert bounds(left_by("residues", text), 0) == [(2, 998)]


def test_elimination():
    rows = "int_lin_eq([2,3,5],[x,y,z],3800)", "int_lin_eq([3,-2,4],[x,y,z],2000)"
    text = WIDE + constrain(*rows, "int_lin_eq([5,4,-3],[x,y,z],700)") + "solve satisfy;"
    assert bounds(left_by("elimination", text, True), 0, 1, 2) == [
        (200, 200),
        (300, 300),
        (500, 500),
    ]
    rows = "int_lin_eq([3,5,2],[x,y,z],1000)", "int_lin_eq([5,3,4],[x,y,z],1501)"
    assert left_by("elimination", WIDE + constrain(*rows) + "solve satisfy;").is_infeasible


def test_projection():
    rows = [f"int_lin_le([{a},{b}],[x,y],10)" for a in (1, -1) for b in (2, -2)]
    text = declare(x="int", y="int") + constrain(*rows) + "solve satisfy;"
    assert bounds(left_by("projection", text), 0, 1) == [(-10, 10), (-5, 5)]


def test_dual_fixing_is_off_when_solutions_are_listed():
    text = declare(x="0..3", y="0..3") + constrain("int_lin_le([1,-1],[x,y],1)") + "solve satisfy;"
    assert bounds(left_by("dual", text), 0, 1) == [(0, 0), (3, 3)]
    assert len(all_solutions(text)) == 13


def test_implications():
    text = FLAGS + constrain(*(f"bool_clause([{p}],[{q}])" for p, q in ("ab", "bc", "ca")))
    model = left_by("implications", text + "solve satisfy;")
    assert sum(model.is_eliminated.to_list()) == 2


def test_unused_functions():
    text = WIDE + "var 0..1000000: p;" + constrain("int_ne(x,z)", "int_times(x,y,p)")
    text += "solve :: int_search([y,z],input_order,indomain_min,complete) maximize x;"
    assert len(live(left_by("unused", text))) == 1 and solve(text).best.objective == 1000


@pytest.mark.parametrize("second", ["int_lt_reif(y,x,q)", "int_le_reif(y,x,q)"])
def test_a_comparison_and_its_opposite_share_one_boolean(second):
    text = declare(x="0..9", y="0..9", z="0..9", p="bool", q="bool")
    text += constrain("fzn_all_different_int([x,y,z])", "int_lt_reif(x,y,p)", second)
    run = solve(text + constrain("bool_eq(p,q)") + "solve satisfy;", without=["probing"])
    assert run.statistics()["nodes"] == 1
