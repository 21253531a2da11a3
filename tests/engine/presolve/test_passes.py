"""Each pass against brute force, alone and with the others."""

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
from random_models import Draft, presolvable

from fzn_engine.presolve.passes import NAMES, Wishes, presolve
from fzn_solve.run import loading


@pytest.mark.parametrize("names", [*([name] for name in NAMES), NAMES], ids="+".join)
def test_a_pass_keeps_the_solutions_or_the_optimum(names, seeds, monkeypatch):
    monkeypatch.setattr(loading, "NAMES", names)
    solved = 0
    for seed in seeds(200 if len(names) == 1 else 1000):
        draft = presolvable(Draft(seed, room=2000))
        text = draft.text()
        everything = brute_force(text)
        solved += bool(everything)
        assert all_solutions(text) == projected(text, everything), text
        assert solve(text).status.value == ("satisfied" if everything else "unsatisfiable"), text
        if everything and draft.names["int"]:
            goal = draft.random.choice(draft.names["int"])
            direction, best = draft.random.choice([("minimize", min), ("maximize", max)])
            run = solve(text := draft.text(f"solve {direction} {goal};"))
            optimum = best(values[int(goal[1:])] for values in everything)
            assert (run.status.value, run.best.objective) == ("optimal", optimum), text
    assert solved > 50


def test_what_is_merged_keeps_its_origins():
    text = declare(**dict.fromkeys("abcd", "1..9"), e="0..20", f="0..9") + constrain(
        *(f"int_ne({x},{y})" for x, y in combinations("abcd", 2)),
        *("int_lin_eq([2,-1],[a,e],0)", "int_lin_le([1,1,1],[e,b,f],17)", "int_times(f,f,c)"),
    )
    model = model_of(text + "solve satisfy;")
    presolve(model, Wishes(lists_solutions=True), lambda: None)
    live = [k for k in range(model.constraint_count) if model.is_live.at[k]]
    assert sorted(map(model.origins, live)) == [[0, 1, 2, 3, 4, 5], [6], [6, 7], [8]]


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
