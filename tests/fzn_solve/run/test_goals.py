"""Several goals, all optima, assumptions, and the searches of other solvers."""

import random
from itertools import product

import pytest
from float_models import linked, real, row, whole
from helpers import Budget, command, constrain, declare, pigeons, solve

import fzn_solve
from fzn_solve import Status


class Case:
    """Four small integers under some rows, and two or three goals, of which one may be a float."""

    def __init__(self, seed):
        d = random.Random(seed)
        self.text = declare(**dict.fromkeys("abcd", "-1..2"))
        self.points = list(product(range(-1, 3), repeat=4))
        for _ in range(d.randint(0, 3)):
            weights, side = [d.randint(-3, 3) for _ in "abcd"], d.randint(-5, 3)
            self.text += constrain(f"int_lin_le({weights},[a,b,c,d],{side})")
            self.points = [p for p in self.points if dot(weights, p) <= side]
        self.signs, self.sums, goals = [], [], []
        for k in range(d.randint(2, 3)):
            weights, sign = [d.randint(-3, 3) for _ in "abcd"], d.choice([1, -1])
            self.text = f"var -40..40: g{k};\nvar float: f{k};\nvar float: h{k};\n" + self.text
            self.text += constrain(
                f"int_lin_eq({[*weights, -1]},[a,b,c,d,g{k}],0)", f"int2float(g{k},f{k})"
            )
            self.text += row("eq", [0.25, -1], [f"f{k}", f"h{k}"], 0)
            is_float = d.random() < 0.3
            goals.append(f"{'min' if sign > 0 else 'max'}_goal({'h' if is_float else 'g'}{k})")
            self.signs.append(sign)
            self.sums.append([w / 4 for w in weights] if is_float else weights)
        self.goals = f"[{','.join(goals)}]"

    def costs(self, point):
        return tuple(sign * dot(weights, point) for sign, weights in zip(self.signs, self.sums))

    def solve(self, annotation, **options):
        found = []
        text = self.text + f"solve :: {annotation}({self.goals}) satisfy;"
        result = fzn_solve.solve_text(text, check=True, on_solution=found.append, **options)
        for one in found:
            costs = tuple(sign * value for sign, value in zip(self.signs, one.goals))
            assert costs == self.costs(tuple(one.values.values()))
        return result, [tuple(one.values.values()) for one in found]


def dot(weights, point):
    return sum(w * v for w, v in zip(weights, point))


def test_a_hierarchy_ends_at_the_least_in_order(seeds):
    for seed in seeds(100):
        case = Case(seed)
        result, found = case.solve("goal_hierarchy", parallel=2 if seed % 20 == 0 else 1)
        costs = list(map(case.costs, found))
        assert result.status == (Status.OPTIMAL if case.points else Status.UNSATISFIABLE), seed
        assert costs == sorted(set(costs), reverse=True), seed
        assert costs[-1:] == sorted(map(case.costs, case.points))[:1], seed


def test_a_front_has_each_point_once(seeds):
    for seed in seeds(100):
        case = Case(seed)
        result, found = case.solve("pareto", all_solutions=True)
        every = set(map(case.costs, case.points))
        front = [
            p
            for p in every
            if not any(q != p and all(map(lambda a, b: a <= b, q, p)) for q in every)
        ]
        assert result.status == (Status.ALL_SOLUTIONS if front else Status.UNSATISFIABLE), seed
        assert sorted(map(case.costs, found)) == sorted(front), seed
        assert len(result.front) == len(front)
        result, found = case.solve("pareto")
        assert len(found) == len(result.front) == min(1, len(front)) and {
            *map(case.costs, found)
        } <= {*front}


def test_all_optimal_solutions_come_once(seeds):
    for seed in seeds(40):
        case = Case(seed)
        case.goals, case.signs = case.goals.split(",")[0] + "]", case.signs[:1]
        best = min(map(case.costs, case.points), default=None)
        optima = [point for point in case.points if case.costs(point) == best]
        for options, count in ({"all_optimal": True}, len(optima)), ({"num_optimal": 2}, 2):
            _, found = case.solve("goal_hierarchy", **options)
            listed = [point for point in found if case.costs(point) == best]
            assert len(set(listed)) == len(listed) == min(count, len(optima)), seed


def test_the_command_prints_no_solution_but_the_optimal_ones():
    text = declare(x="1..3", y="1..3") + constrain("int_le(x,y)")
    text += "solve :: int_search([y],input_order,indomain_min,complete) maximize y;"
    assert sorted(command("-a-o", "-", text=text).stdout.split("----------\n")) == [
        "==========\n", *(f"x = {x};\ny = 3;\n" for x in (1, 2, 3))
    ]  # fmt: skip
    done = command("-n-o", 2, "-", text=text)
    assert (done.stdout.count("y = 3"), done.stdout.count("y ="), "=====" in done.stdout) == (
        2,
        2,
        False,
    )


def test_a_hierarchy_of_continuous_goals_and_a_wish():
    text = real("x", 0, 5) + real("y", 0, 5) + whole("n", 0, 3) + "var bool: b;" + linked("n")
    text += row("le", [1, 1, 1], "xyn", 6.5) + row("le", [-1], "n", -1, "b")
    result = fzn_solve.solve_text(
        text + "solve :: goal_hierarchy([max_goal(x),sat_goal(b),float_max_goal(y)]) satisfy;"
    )
    assert result.status == Status.OPTIMAL and result.goals == pytest.approx((5, 1, 0.5))


@pytest.mark.parametrize("annotation", ["goal_hierarchy", "pareto"])
def test_a_constant_goal_may_be_the_only_float(annotation):
    goals = "[min_goal(2.5),max_goal(x),max_goal(-0.25)]"
    result = fzn_solve.solve_text(declare(x="1..3") + f"solve :: {annotation}({goals}) satisfy;")
    assert result.goals == (2.5, 3, -0.25)


def test_a_later_goal_without_a_bound():
    text = (
        declare(x="1..3", y="int") + "solve :: goal_hierarchy([min_goal(x),max_goal(y)]) satisfy;"
    )
    assert fzn_solve.solve_text(text).status == Status.UNBOUNDED


def test_a_front_that_is_cut_short_has_what_was_found(tmp_path):
    """A better first goal would need the pigeons to fit, which is never proved impossible."""
    text = (
        declare(x="0..3", y="0..3")
        + "var bool: low;"
        + pigeons(14).replace("int_lin_ne(", "int_lin_ne_imp(")
    )
    text = text.replace(");", ",low);") + constrain(
        "int_le_reif(x,0,low)", "int_lin_le([-1,-1],[x,y],-3)"
    )
    text += "solve :: pareto([min_goal(x),min_goal(y)]) satisfy;"
    run = solve(text, Budget(3_000_000), all_solutions=True, presolve="off", without=["lp"])
    assert (run.status, run.points) == (Status.SATISFIED, []) and run.unproved_points
    page = tmp_path / "front.html"
    done = command("-a", "-t", 1500, "--without", "lp", "--front-page", page, "-", text=text)
    assert "x = 1;" in done.stdout and "=====" not in done.stdout
    assert "stopped early" in page.read_text() and "http" not in page.read_text()


@pytest.mark.parametrize(
    "annotation",
    [
        "pareto([x])",
        "pareto([min_goal(x,x)])",
        "goal_hierarchy([min_goal(x)]) :: pareto([max_goal(x)])",
    ],
)
def test_bad_goals_are_refused(annotation):
    with pytest.raises(fzn_solve.FlatZincError, match="expected"):
        fzn_solve.solve_text(declare(x="1..3") + f"solve :: {annotation} satisfy;")


def test_a_core_cannot_hold(seeds):
    sizes = set()
    for seed in seeds(40):
        d = random.Random(seed)
        rows = {f"b{k}": ([d.randint(-2, 2) for _ in "xy"], d.randint(-4, 1)) for k in range(6)}
        text = declare(x="-3..3", y="-3..3", **dict.fromkeys(rows, "bool"))
        text += constrain(
            *(f"int_lin_le_reif({ws},[x,y],{side},{b})" for b, (ws, side) in rows.items())
        )
        result = fzn_solve.solve_text(
            text + constrain(f"fzn_assume([{','.join(rows)}])") + "solve satisfy;", check=True
        )
        kept = [rows[name] for name in (rows if result.core is None else result.core)]
        holds = any(
            all(dot(ws, p) <= side for ws, side in kept) for p in product(range(-3, 4), repeat=2)
        )
        assert holds == (result.core is None) == (result.status == Status.SATISFIED), seed
        sizes.add(len(kept))
    assert {1, 2, 6} <= sizes


def test_a_core_says_why_an_optimum_is_no_better():
    text = declare(x="1..9", a="bool", b="bool") + constrain(
        "int_le_reif(x,7,a)", "int_ne_reif(x,2,b)"
    )
    done = command("-", text=text + "solve :: assume([a,b]) maximize x;")
    assert done.stdout.endswith("----------\n%%%mzn-core: [a, x > 7]\n==========\n")


RISING = "solve :: int_search([x],input_order,indomain_min,complete) maximize x;"


@pytest.mark.parametrize(
    ("call", "later"),
    [
        ("status(y)", [4, 4, 4]),
        ("sol_int(x,y)", [1, 2, 3]),
        ("last_val_int(x,y)", [1, 2, 3]),
        ("uniform_int(3,3,y)", [3, 3, 3]),
    ],
)
def test_what_is_set_at_each_restart(call, later):
    run = solve(declare(x="1..4", y="1..5") + constrain(f"fzn_on_restart_{call}") + RISING)
    assert (run.status, [y for _, y in run.observer.solutions[1:]]) == (Status.OPTIMAL, later)


def test_floats_are_set_at_each_restart():
    text = declare(x="1..3") + real("y") + real("u") + "var float: f;" + constrain("int2float(x,f)")
    text += constrain("fzn_on_restart_sol_float(f,y)", "fzn_on_restart_uniform_float(0.5,0.75,u)")
    found = solve(text + RISING).observer.solutions
    assert [y for _, y, _ in found[1:]] == [1, 2]
    assert len({u for *_, u in found if 0.5 <= u <= 0.75}) == 3


def test_an_exhausted_run_proves_nothing_until_the_model_says_so():
    """A run after a solution may not pass 2, and finds that it cannot. The next one may."""
    text = declare(x="1..4") + "var 1..5: s; var bool: kept; var bool: dry;"
    text += constrain("fzn_on_restart_status(s)", "int_eq_reif(s,4,kept)", "int_le_imp(x,2,kept)")
    run = solve(text + RISING, restarts="constant")
    assert (run.status, run.observer.objectives) == (Status.OPTIMAL, [1, 2, 3, 4])
    text += constrain("int_eq_reif(s,3,dry)", "fzn_on_restart_complete(dry)")
    run = solve(text + RISING)
    assert run.status == Status.OPTIMAL and run.best.objective < 4


@pytest.mark.parametrize(
    ("order", "first"),
    [
        ("input_order", "a"),
        ("smallest", "b"),
        ("largest", "c"),
        ("smallest_largest", "a"),
        ("largest_smallest", "c"),
    ],
)
def test_priority_search_takes_the_search_that_its_order_chooses(order, first):
    text = (
        declare(a="0..1", b="0..1", c="0..1")
        + "var 1..9: p;"
        + constrain("int_lin_eq([1,1,1],[a,b,c],1)")
    )
    searches = ",".join(f"int_search([{x}],input_order,indomain_max,complete)" for x in "abc")
    inner = f"priority_search([2,p,10],[{searches}],{order},complete)"
    for search in inner, f"priority_search([1],[seq_search([{inner}])],smallest,complete)":
        assert fzn_solve.solve_text(text + f"solve :: {search} satisfy;").values[first] == 1
        assert (
            len(solve(text + f"solve :: {search} satisfy;", all_solutions=True).observer.solutions)
            == 3
        )
