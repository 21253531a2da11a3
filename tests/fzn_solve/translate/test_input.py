"""Input that is easy to misread, or to pass over in silence."""

import json

import pytest
from helpers import all_solutions, constrain, declare, solve

from fzn_solve import FlatZincError, solve_text


def with_boolean(**more):
    variables = {"b": {"type": "bool", **more}}
    return json.dumps({"variables": variables, "output": ["b"], "solve": {"method": "satisfy"}})


@pytest.mark.parametrize(
    ("more", "values"),
    [
        ({"domain": [[True, True]]}, [True]),
        ({"domain": [[False, False]]}, [False]),
        ({"domain": [[1, 1]]}, [True]),
        ({"domain": [[False, False], [True, True]]}, [False, True]),
        ({"domain": []}, []),
        ({"domain": [[True, True]], "rhs": False}, []),
    ],
)
def test_the_domain_of_a_boolean_in_json(more, values):
    found = []
    note = lambda solution: found.append(solution.values["b"])  # noqa: E731
    solve_text(with_boolean(**more), all_solutions=True, on_solution=note)
    assert sorted(found) == values


def test_a_bad_domain_of_a_boolean():
    with pytest.raises(FlatZincError, match=r"variables\.b: found \[0, 2\]"):
        solve_text(with_boolean(domain=[[0, 2]]))


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("var set of int: s :: output_var = {1,2};", 1),
        ("var set of int: s :: output_var = {};", 1),
        ("var set of 1..1000000000: s :: output_var = 4..6;", 1),
        ("var set of 1..2: t; var set of int: u = t; var set of int: s :: output_var = u;", 4),
        (declare(s="set of int") + constrain("set_subset(s,{1,5,9})"), 8),
        (declare(s="set of int", t="set of 1..2") + constrain("set_union(t,{7},s)"), 4),
        (declare(s="set of int", i="1..2") + constrain("array_set_element(i,[{1},2..3],s)"), 2),
    ],
)
def test_a_set_whose_universe_follows_from_the_constraints(text, count):
    assert len(all_solutions(text + "solve satisfy;")) == count


def test_a_set_that_nothing_confines_is_refused():
    with pytest.raises(FlatZincError, match="universe is too large"):
        solve_text(declare(s="set of int") + constrain("set_subset({1},s)") + "solve satisfy;")


def test_each_unknown_annotation_is_named_once():
    text = """array [1..1] of int: a :: on_array = [1];
        var 1..3: x :: output_var :: on_variable :: var_is_introduced :: twice;
        constraint int_le(x,2) :: on_constraint(3) :: twice :: domain :: mzn_path("p");
        solve :: int_search([x],input_order,indomain_min,lds(2)) :: twice satisfy;"""
    named = [warning.split("'")[1] for warning in solve(text).observer.warnings]
    assert sorted(named) == ["lds", "on_array", "on_constraint", "on_variable", "twice"]


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ({"heuristic": "dom", "without": ["cores"]}, "--without"),
        ({"heuristic": "dom", "obs_gamma": 0.1}, "--obs-gamma"),
        ({"heuristic": "abs-o", "obs_alpha": 0.1, "abs_decay": 0.5, "ibs_risk": 1}, "--ibs-risk"),
        ({"free_search": True, "value": "max"}, "--value"),
        ({"restarts": "luby", "restart_growth": 2}, "--restart-growth"),
        ({"restart": "constant", "restart_scale": 5, "restart_base": 2}, "--restart-growth"),
        ({"front_page": "front.html"}, "--front-page"),
        ({"free_search": True, "restarts": "luby"}, "--restarts"),
        ({"free_search": True, "warm_up": 5}, "--warm-up"),
        ({"free_search": True, "heuristic": "dom"}, "--free-search"),
        ({"obs_gamma": 0.1}, "--obs-gamma"),
        ({"free_search": True, "without": ["cores", "probing"]}, ""),
        ({"heuristic": "dom", "parallel": 2, "without": ["cores"]}, ""),
        ({"without": ["stride"], "restarts": "luby"}, ""),
    ],
    ids=str,
)
def test_an_option_without_effect_gets_a_warning(options, idle):
    text = declare(x="1..3") + "solve :: int_search([x],input_order,indomain_min) maximize x;"
    result = solve_text(text, **options)
    assert result.objective == 3
    assert [warning.split(" has no effect")[0] for warning in result.warnings] == [idle] * bool(
        idle
    )
