"""Floats as users meet them: the flags, the claims, JSON, the API and MiniZinc."""

import json

import pytest
from float_models import linked, real, row, whole
from helpers import command, solve

import fzn_solve
from fzn_parser import parse_text
from fzn_solve.checker import Checker
from fzn_solve.errors import WrongSolutionError

CAN = (
    real("r", 1, 20) + real("h", 1, 40) + "".join(real(name) for name in ("rr", "v", "rh", "area"))
)
CAN += (
    "constraint float_times(r,r,rr); constraint float_times(rr,h,v); constraint float_le(250.0,v);"
)
CAN += "constraint float_times(r,h,rh); constraint float_plus(rr,rh,area); solve minimize area;"


@pytest.mark.parametrize(
    "options", [{}, {"parallel": 2}, {"heuristic": "obs"}, {"lookback": "none"}]
)
def test_an_optimum_is_proved_within_the_gap(options):
    result = fzn_solve.solve_text(CAN, check=True, **options)
    assert result.status == fzn_solve.Status.OPTIMAL
    assert result.bound <= 75 <= result.objective * (1 + 1e-8) <= result.bound * (1 + 2e-6)
    assert result.values["r"] == pytest.approx(5, abs=0.01)


def test_a_wider_gap_takes_fewer_nodes_and_is_what_the_bound_shows():
    exact, rough = fzn_solve.solve_text(CAN), fzn_solve.solve_text(CAN, float_gap=0.01)
    assert rough.statistics["nodes"] < exact.statistics["nodes"]
    assert rough.bound == pytest.approx(0.99 * rough.objective)


def test_the_command_prints_floats_that_read_back_the_same():
    text = real("x") + real("y") + row("eq", [3, 1], "xy", 1e-7) + row("eq", [0, 1], "xy", 0)
    done = command("-v", "-s", "-", text=text + "solve maximize x;")
    assert done.stdout.startswith(f"x = {1e-7 / 3!r};\ny = 0.0;\n----------\n==========\n")
    assert "3.3333333e-08" in done.stderr


def test_a_continuum_is_not_claimed_to_be_listed():
    text = whole("n", 1, 3) + real("x", 0, 2.5) + linked("n") + row("le", [1, -1], "nx", 0)
    run = solve(text + "solve satisfy;", all_solutions=True)
    assert (run.status.value, [n for n, _ in sorted(run.observer.solutions)]) == (
        "satisfied",
        [1, 2],
    )
    assert "one solution for each assignment" in run.observer.warnings[0]


def test_floats_that_hidden_integers_determine_are_listed_once_each():
    text = "var -2..2: i; var float: n; var float: nn;" + real("x") + real("y")
    text += "constraint int2float(i,n); constraint float_cosh(n,nn);"
    text += row("eq", [1, 1, -1], ["x", "y", "nn"], 0) + row("eq", [1, -1], "xy", 1)
    run = solve(text + "solve satisfy;", all_solutions=True)
    assert run.status.value == "all solutions"
    assert sorted(x for x, _ in run.observer.solutions) == pytest.approx([1, 1.27154, 2.381098])


@pytest.mark.parametrize(("relation", "status"), [("eq", "all solutions"), ("le", "satisfied")])
def test_a_float_that_conditions_may_determine(relation, status):
    text = real("x", 0, 9) + "var bool: a; var bool: b; var bool: c;"
    text += f"""constraint float_eq_reif(x,1.5,a); constraint float_eq_reif(x,7.25,b);
        constraint float_{relation}_reif(x,0.5,c); constraint bool_clause([a,b,c],[]);"""
    run = solve(text + "solve satisfy;", all_solutions=True)
    assert (run.status.value, sorted(run.observer.solutions)[1:]) == (status, [(1.5,), (7.25,)])


@pytest.mark.parametrize(("choice", "x"), [("indomain_split", 2), ("indomain_reverse_split", 9)])
def test_float_search_takes_the_end_that_it_asks_for(choice, x):
    text = real("x", 0, 10) + real("y", 1, 8) + row("eq", [1, -1], "xy", 1)
    search = f"solve :: float_search([x],0.001,input_order,{choice},complete) satisfy;"
    assert fzn_solve.solve_text(text + search).values["x"] == pytest.approx(x, abs=0.001)
    text = whole("n", 4, 18) + real("x") + linked("n") + row("eq", [1, -0.5], "xn", 0)
    assert fzn_solve.solve_text(text + search).values["x"] == x


def test_a_warm_start_is_tried_first():
    text = (
        real("x", -9, 9) + real("y") + whole("n", 0, 9) + linked("n") + "constraint float_sin(x,y);"
    )
    values = fzn_solve.solve_text(text + "solve :: warm_start([x,n],[1.25,7.0]) satisfy;").values
    assert (values["x"], values["in"]) == (1.25, 7)


@pytest.mark.parametrize("parallel", [1, 2])
@pytest.mark.parametrize("goal", ["x", "k"])
def test_an_objective_without_a_bound(goal, parallel):
    text = "var int: k; var float: n; constraint int2float(k,n);" + real("x") + real("y", 0)
    text += row("le", [1, -1], "nx", 0.5) + row("le", [1, -2], "xy", 3) + f"solve maximize {goal};"
    assert fzn_solve.solve_text(text, parallel=parallel).status == fzn_solve.Status.UNBOUNDED


@pytest.mark.parametrize(
    ("declarations", "least"),
    [
        ("var {0.5,2.5,4.0}: x :: output_var;", 2.5),
        ("var float: x :: output_var; array [1..1] of var 1.5..2.0: a = [x];", 1.5),
        ("var float: y = 3; var 0.0..9.0: x :: output_var = y;", 3),
        ("var float: x :: output_var; constraint float_dom(x,[0.0,0.5,1.25,2.0]);", 1.25),
    ],
)
def test_each_way_to_give_a_domain(declarations, least):
    run = solve(declarations + "constraint float_le(1.0,x); solve minimize x;")
    assert (run.status.value, run.best.objective) == ("optimal", least)


def test_json_keeps_the_gaps_of_a_domain():
    model = {
        "variables": {"x": {"type": "float", "domain": [[0, 0.5], [1.75, 3]]}},
        "constraints": [{"id": "float_le", "args": [1.0, "x"]}],
        "output": ["x"],
        "solve": {"method": "minimize", "objective": "x"},
    }
    assert fzn_solve.solve_text(json.dumps(model), check=True).values == {"x": 1.75}
    for bad in (float("inf"), float("nan")):
        model["constraints"][0]["args"][0] = bad
        with pytest.raises(fzn_solve.FlatZincError, match=r"constraints\[0\]"):
            fzn_solve.solve_text(json.dumps(model))


@pytest.mark.parametrize(
    ("call", "good", "bad"),
    [
        ("float_le(x,1.0)", 1.0000005, 1.000002),
        ("float_lt(x,1.0)", 0.9999999999, 1.0),
        ("float_le_reif(x,1.0,false)", 1.0000000001, 1.0),
        ("float_lin_eq([1000.0],[x],2000.0)", 2.000001, 2.00001),
        ("float_sqrt(x,0.0)", 0.0, -1e-9),
        ("float_div(0.0,x,0.0)", 1.0, 0.0),
    ],
)
def test_the_checker_holds_a_solution_to_the_tolerance(call, good, bad):
    checker = Checker(parse_text(f"var -3.0..3.0: x; constraint {call}; solve satisfy;"), 1e-6)
    checker.check([good])
    for value in (bad, -3.1):
        with pytest.raises(WrongSolutionError):
            checker.check([value])
