"""Floats as users meet them: the flags, the claims, JSON, the API and MiniZinc."""

import json
import random
from itertools import permutations, product

import pytest
from float_models import linked, real, row, whole
from helpers import Budget, all_solutions, command, solve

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
    # The domains alone say that the area is at least 2.
    assert rough.bound == pytest.approx(rough.objective - 0.01 * (rough.objective - 2))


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
        ("float_times(x,1e-7,1e-14)", 1.0000005e-7, 0.0),
        ("float_lin_le([-1.0],[x],-1e-9)", 0.9999995e-9, 0.9e-9),
        ("float_sin(x,0.0)", 0.0, 1e-9),
    ],
)
def test_the_checker_holds_a_solution_to_the_tolerance(call, good, bad):
    checker = Checker(parse_text(f"var -3.0..3.0: x; constraint {call}; solve satisfy;"), 1e-6)
    checker.check([good])
    for value in (bad, -3.1):
        with pytest.raises(WrongSolutionError):
            checker.check([value])


@pytest.mark.parametrize("big", [1e3, 1e9, 1e12])
def test_the_checker_folds_a_large_constant_away(big):
    text = f"""var 0..1: n; var float: on; var float: x; constraint int2float(n,on);
        constraint float_lin_le([-1.0,{big}],[x,on],{big - 3.5}); solve satisfy;"""
    checker = Checker(parse_text(text), 1e-6)
    checker.check([1, 1.0, 3.499999])
    with pytest.raises(WrongSolutionError):
        checker.check([1, 1.0, 3.4999])


def test_the_checker_sees_through_an_offset():
    text = real("x") + real("y") + row("le", [1, -1], "xy", -20.5) + "solve satisfy;"
    checker = Checker(parse_text(text), 1e-6)
    checker.check([1.7e9, 1.7e9 + 20.5])
    with pytest.raises(WrongSolutionError):
        checker.check([1.7e9, 1.7e9 + 20.49])


def optimum(text, **options):
    run = solve(text, Budget(500_000_000), **options)
    assert run.status.value == "optimal", run.observer.warnings
    return run.best.objective


@pytest.mark.parametrize("big", [1e5, 1e9, 1e12])
@pytest.mark.parametrize("top", [20, None])
@pytest.mark.parametrize("switches", ["a", "ab"])
def test_a_large_constant_beside_a_curve(big, top, switches):
    """Off costs 40 a switch. With all on, the speed is at least 3.5, and costs its square."""
    count = len(switches)
    text = real("speed", 0, top) + real("square") + real("cost")
    text += "".join(whole(x, 0, 1) for x in switches) + linked(switches)
    text += row("le", [-1, *[big] * count], ["speed", *switches], count * big - 3.5)
    text += row("eq", [1, -1, *[40] * count], ["cost", "square", *switches], 40 * count)
    text += "constraint float_times(speed,speed,square); solve minimize cost;"
    assert optimum(text) == pytest.approx(12.25, rel=1e-6)


@pytest.mark.parametrize("size", [1e-3, 1e-7, 1e-12])
@pytest.mark.parametrize("factor", [1, 1e9])
def test_a_product_of_tiny_values_counts(size, factor):
    text = real("x", 0, 1) + real("y", 0, 1) + real("cost") + row("eq", [1, -1], "xy", size)
    text += f"constraint float_times(x,y,{6 * size * size:.0e});"
    text += row("eq", [factor, -1], ["x", "cost"], 0) + "solve minimize cost;"
    assert optimum(text) == pytest.approx(3 * size * factor, rel=1e-6, abs=0)


@pytest.mark.parametrize("start", [0, 1.7e9, -1.7e9])
@pytest.mark.parametrize("is_bounded", [True, False])
@pytest.mark.parametrize("parallel", [1, 2])
def test_an_offset_does_not_widen_the_gap(start, is_bounded, parallel):
    """Shortest first is best on one machine."""
    lengths = dict(zip("wxyz", [300.5, 20.5, 600.0, 50.0]))
    text = real("total") + "".join(
        real(x, start, start + 1e5 if is_bounded else None) for x in lengths
    )
    text += "".join(f"var bool: {x}{y};" for x, y in permutations(lengths, 2))
    for x, y in permutations(lengths, 2):
        text += row("le", [1, -1], [x, y], -lengths[x], x + y)
        text += f"constraint bool_clause([{x}{y},{y}{x}],[]);"
    text += row("eq", [1, 1, 1, 1, -1], [*lengths, "total"], 0) + "solve minimize total;"
    assert optimum(text, parallel=parallel) - 4 * start == pytest.approx(462, abs=1e-4)


@pytest.mark.parametrize("base", [5e3, 5e6, 5e12])
def test_a_later_goal_takes_nothing_from_an_earlier_one(base):
    text = real("base", 0, base) + real("extra", 0, 2) + real("all")
    text += row("eq", [1, 1, -1], ["base", "extra", "all"], 0)
    run = solve(text + "solve :: goal_hierarchy([max_goal(all),min_goal(extra)]) satisfy;")
    assert (run.status.value, run.best.goals) == ("optimal", (base + 2, 2))


@pytest.mark.parametrize("start", [0, 1.7e9])
def test_an_offset_hides_no_point_of_a_front(start):
    text = (
        whole("n", 1, 4) + real("time") + linked("n") + row("le", [-1, -0.5], ["time", "n"], -start)
    )
    run = solve(
        text + "solve :: pareto([min_goal(in),min_goal(time)]) satisfy;", all_solutions=True
    )
    assert run.status.value == "all solutions"
    assert [point.goals for point in run.points] == [(n, start - n / 2) for n in range(1, 5)]


@pytest.mark.parametrize("end", [1e20, 1e200, 1.5e308])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_huge_bound_is_reached(end, sign):
    text = real("x", *sorted([sign, sign * end]))
    assert optimum(f"{text}solve {'max' if sign > 0 else 'min'}imize x;") == sign * end


@pytest.mark.parametrize(
    ("call", "goal", "value"),
    [
        ("times(x,x,x)", "maximize", 1),
        ("times(x,x,x)", "minimize", 0),
        ("sqrt(x,x)", "maximize", 1),
    ],
)
def test_a_result_that_is_its_own_argument(call, goal, value):
    found = optimum(real("x") + f"constraint float_{call}; solve {goal} x;")
    assert found == pytest.approx(value, abs=1e-9)


def test_constants_that_contradict_each_other_only_in_their_last_digit():
    parts = [2**0.5 * k for k in range(1, 8)]
    text = "".join(
        real(f"x{k}") + row("eq", [3, 1], [f"x{k}", "y"], v) for k, v in enumerate(parts)
    )
    text = (
        real("y", 0, 1e9)
        + text
        + row("eq", [*[3] * 7, 7], [*(f"x{k}" for k in range(7)), "y"], sum(parts))
    )
    assert optimum(text + "solve maximize y;") == 1e9


def test_a_solution_of_linear_rows_is_found_whatever_the_objective():
    d, names = random.Random(0), [f"x{i}" for i in range(10)]
    pairs = list(product(names, names))
    text = (
        "".join(real(x, 0, 1) for x in names)
        + "".join(real(x + y) for x, y in pairs)
        + real("cost")
    )
    text += "".join(f"constraint float_times({x},{y},{x}{y});" for x, y in pairs)
    text += row("eq", [1] * 10, names, 1) + row("le", [-k for k in range(10)], names, -7)
    weights = [90 if x == y else d.randint(-9, 9) for x, y in pairs]
    text += row("eq", [*weights, -1], [*(x + y for x, y in pairs), "cost"], 0)
    assert solve(text + "solve minimize cost;", Budget(10_000_000)).best


def test_a_plain_point_comes_before_a_long_program():
    d, names = random.Random(0), [f"x{i}" for i in range(2000)]
    text = "".join(real(x, 0, 10) for x in names) + real("gain")
    text += "".join(row("le", [1.5, 2, 3, 4.5], d.sample(names, 4), 30) for _ in range(6000))
    text += row("eq", [*[1] * 2000, -1], [*names, "gain"], 0) + "solve maximize gain;"
    run = solve(text, num_solutions=1)
    assert run.best and run.statistics()["pivots"] == 0


@pytest.mark.parametrize(
    ("call", "truths"),
    [
        ("float_in_reif(x,1.0,2.0,b)", [False, True, True, True, False]),
        ("float_dom_reif(x,[0.0,0.5,2.0,9.0],b)", [True, False, False, True, True]),
        ("float_set_in_reif(x,{1.0,2.5},b)", [False, True, False, False, True]),
    ],
)
def test_membership_under_a_condition(call, truths):
    text = whole("n", 1, 5) + "var float: x; var bool: b :: output_var;" + linked("n")
    text += row("eq", [1, -2], "nx", 0) + f"constraint {call}; solve satisfy;"
    assert all_solutions(text) == list(enumerate(truths, 1))


def store(seed, periods=40):
    """In each period it takes in or gives out, and loses a part either way."""
    draw, text, rules = random.Random(seed), real("cost") + real("l0", 4, 4), ""
    weights, names = [-1], ["cost"]
    for t in range(1, periods + 1):
        text += real(f"l{t}", 1, 10) + real(f"i{t}", 0, 0.75) + real(f"o{t}", 0, 0.75)
        text += f"var bool: a{t};\nvar bool: b{t};\n"
        rules += row("eq", [1, -1, -0.95, 1 / 0.93], [f"l{t}", f"l{t - 1}", f"i{t}", f"o{t}"], 0)
        rules += row("eq", [1], [f"i{t}"], 0, f"a{t}") + row("eq", [1], [f"o{t}"], 0, f"b{t}")
        rules += f"constraint bool_clause([a{t},b{t}],[]);\n"
        price = draw.randint(100, 400) / 1000
        weights, names = [*weights, price + 0.05, 0.02 - price], [*names, f"i{t}", f"o{t}"]
    return text + rules + row("eq", weights, names, 0) + "solve minimize cost;"


def test_an_optimum_is_proved_where_the_bound_is_tight_and_rows_are_met_on_bounds(seeds):
    for seed in seeds(3):
        run = solve(store(seed), Budget(10**9), free_search=True)
        assert (run.status.value, run.statistics()["abandonedBoxes"]) == ("optimal", 0), seed
