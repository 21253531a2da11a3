"""Models as a user writes them: arrays, globals, questions and mistakes."""

import math
import re
import subprocess
import sys
from itertools import permutations, product

import numpy as np
import pytest
from helpers import ROOT

import fzn_solve
from fzn_solve import Model, ModelError, Status
from fzn_solve import modelling as fz


def listed(model, xs):
    result = model.solve_all(check=True)
    return sorted(tuple(np.ravel(one[xs]).tolist()) for one in result.solutions)


def is_tour(x):
    visited, node = set(), next((k for k in range(4) if x[k] != k), 0)
    while node not in visited:
        visited.add(node)
        node = x[node]
    return sorted(x) == [0, 1, 2, 3] and all(x[k] == k for k in {0, 1, 2, 3} - visited)


def apart(starts, lengths):
    times = [t for start, length in zip(starts, lengths) for t in range(start, start + length)]
    return len(times) == len(set(times))


SQUARE = [(0, 1), (1, 2), (2, 0), (2, 3)]
PARITY = {("even", 1): "odd", ("odd", 1): "even", ("even", 3): "even", ("odd", 3): "odd"}
GLOBALS = {
    "all_different": (fz.all_different, lambda x: len(set(x)) == 4),
    "circuit": (fz.circuit, lambda x: is_tour(x) and all(x[k] != k for k in range(4))),
    "subcircuit": (fz.subcircuit, is_tour),
    "inverse": (lambda x: fz.inverse(x, x), lambda x: all(x[x[k]] == k for k in range(4))),
    "lex_less": (lambda x: fz.lex_less(x[:2], x[2:]), lambda x: x[:2] < x[2:]),
    "cardinality": (
        lambda x: fz.cardinality(x[:3], [0, 2], [1, x[3]], closed=True),
        lambda x: sorted(x[:3]) == [0, 2, 2] and x[3] == 2,
    ),
    "value_precedence": (
        lambda x: fz.value_precedence([2, 0], x),
        lambda x: 0 not in x or 2 in x[: x.index(0)],
    ),
    "automaton": (
        lambda x: fz.automaton(x, PARITY, "even", ["odd"]),
        lambda x: set(x) <= {1, 3} and x.count(1) % 2,
    ),
    "automaton with costs": (
        lambda x: fz.automaton(x[:3], PARITY, "even", ["even", "odd"], {("odd", 3): 1}, x[3]),
        lambda x: (
            set(x[:3]) <= {1, 3} and x[3] == sum(x[k] == 3 and x[:k].count(1) % 2 for k in range(3))
        ),
    ),
    "no_overlap": (
        lambda x: fz.no_overlap([fz.Task(x[0], 2), fz.Task(x[1], x[2], x[3] > 1)]),
        lambda x: x[3] <= 1 or apart(x[:2], [2, x[2]]),
    ),
    "cumulative": (
        lambda x: fz.cumulative([fz.Task(x[0], 2), fz.Task(x[1], 1, x[2] > 0)], [1, 2], x[3]),
        lambda x: x[3] >= (1 if not x[2] else 2 if apart(x[:2], [2, 1]) else 3),
    ),
    "no_overlap_2d": (
        lambda x: fz.no_overlap_2d(x[:2], x[2:], [2, 2], [3, 1]),
        lambda x: apart(x[:2], [2, 2]) or apart(x[2:], [3, 1]),
    ),
    "bin_packing": (
        lambda x: fz.bin_packing(x, [2, 2, 3, 1], 3),
        lambda x: np.bincount(x, [2, 2, 3, 1]).max() <= 3,
    ),
    "bin capacities": (
        lambda x: fz.bin_packing(x, [2, 2, 3, 1], [4, 1, 3]),
        lambda x: (np.bincount(x, [2, 2, 3, 1], 4) <= [4, 1, 3, 0]).all(),
    ),
    "bin loads": (
        lambda x: fz.bin_packing(x[:2], [2, 1], loads=x[2:], capacity=2),
        lambda x: np.bincount(x[:2], [2, 1], 4).tolist() == [*x[2:], 0, 0] and max(x[2:]) <= 2,
    ),
    "knapsack": (
        lambda x: fz.knapsack(x[:2], [1, 2], [2, 1], x[2], x[3]),
        lambda x: x[2:] == (x[0] + 2 * x[1], 2 * x[0] + x[1]),
    ),
    "acyclic": (lambda x: fz.acyclic(SQUARE, x > 1), lambda x: min(x[:3]) <= 1),
    "connected": (
        lambda x: fz.connected(SQUARE, x > 1, [True] * 4),
        lambda x: x[3] > 1 and sorted(x[:3])[1] > 1,
    ),
    "reachable": (
        lambda x: fz.reachable(SQUARE, x > 1, [True, False, False, False], [True] * 4),
        lambda x: min(x[0], x[1], x[3]) > 1,
    ),
    "argmax": (lambda x: fz.argmax(x[:3]) == x[3], lambda x: np.argmax(x[:3]) == x[3]),
}


@pytest.mark.parametrize("name", GLOBALS)
def test_a_global_means_what_it_says(name):
    (make, meaning), model = GLOBALS[name], Model()
    model.add(make(x := model.int_var(0, 3, 4)))
    assert listed(model, x) == list(filter(meaning, product(range(4), repeat=4))) != []


def test_arrays_work_as_those_of_numpy_do():
    model, values = Model(), np.arange(6).reshape(2, 3) - 2
    x, i = model.int_var(values, values, name="x"), model.int_var(1, 1)
    result, weights = model.solve(), np.array([2, -1, 3])
    for make in (
        lambda a, k: a.T @ [1, 2] + [4, 5] @ a,
        lambda a, k: a @ a.T,
        lambda a, k: (weights * a - k).sum(axis=0),
        lambda a, k: abs(a).max(axis=1) // 2,
        lambda a, k: (weights <= a) | ~(a != k),
        lambda a, k: weights - k,
        lambda a, k: a[k] + a[:, k].sum() + a[k, k],
        lambda a, k: a.reshape(3, 2)[a[1, :2] - 1, 0],
    ):
        expression, expected = make(x, i), make(values, 1)
        assert result[expression].tolist() == expected.tolist()
        assert model.solve(assumptions=expression == expected)
    assert result.values == {"x": values.tolist()} and x.shape == (2, 3)


def test_floats_mix_with_integers():
    model = Model()
    x, n = model.float_var(0, None), model.int_var(1, 9)
    model.add(fz.sqrt(x) + n / 2 <= 4.25, n > 2, fz.log(x) >= 0)
    model.maximize(x + n)
    result = model.solve(check=True)
    assert result.status == Status.OPTIMAL and result[n] == 3
    assert result[x] == pytest.approx(2.75**2, rel=1e-5)


def test_a_float_function_without_a_value_makes_only_its_comparison_false():
    model = Model()
    x = model.float_var(-2, 2)
    model.add((x < -1) | (fz.log(x) > 0.5))
    model.minimize(x)
    assert model.solve(check=True).objective == -2
    model.add(x >= -1)
    assert model.solve().objective == pytest.approx(math.exp(0.5), rel=1e-5)


def test_an_optional_task_that_cannot_fit_is_absent():
    model = Model()
    tasks = [model.task(length, end_by=5, optional=True) for length in (3, 6, 2, 1)]
    model.add(fz.no_overlap(tasks))
    model.maximize(sum(task.present * task.duration**2 for task in tasks))
    assert [task.present for task in model.solve()[tasks]] == [True, False, True, False]


def two_goals():
    model = Model()
    x, y = model.int_var(0, 3), model.int_var(0, 3)
    model += x + y <= 4
    return model, x, y


def test_goals_are_replaced_ranked_or_traded():
    model, x, y = two_goals()
    model.minimize(6 // x)
    assert model.solve().objective == 2
    model.minimize(x)
    assert model.solve().objective == 0  # the last goal's need for a divisor is gone
    model.maximize(x)
    model.maximize(y, then=True)
    assert model.solve().goals == (3, 1)
    assert sorted(one[x, y] for one in model.solve(pareto=True).front) == [(1, 3), (2, 2), (3, 1)]
    model.maximize(x + y)
    assert listed(model, [x, y]) == [(1, 3), (2, 2), (3, 1)]


def test_assumptions_give_a_core_and_leave_nothing_behind():
    model, x, y = two_goals()
    model.maximize(x)
    wishes = [x >= 1, x >= 3, y >= 2]
    result = model.solve(assumptions=wishes)
    assert not result and [id(one) for one in result.core] == [id(one) for one in wishes[1:]]
    assert model.solve(assumptions=wishes[2:]).bound == 2
    assert model.solve(assumptions=[False]).core == [False]
    assert model.solve(assumptions=wishes[:1]).bound == model.solve().objective == 3
    model.add(x < 3)
    assert model.solve(assumptions=wishes[:1]).objective == 2


def test_a_repeated_question_is_answered_from_what_was_learnt():
    model = Model()
    x, is_on = model.int_var(0, 5, 7), model.bool_var()
    model.add(is_on.implies(x[i] != x[j]) for i in range(7) for j in range(i))
    first, second = (model.solve(assumptions=[is_on]).statistics["failures"] for _ in range(2))
    assert second - first < first / 10 and first > 50


def test_a_hint_or_the_last_solution_comes_first():
    model = Model()
    x = model.int_var(0, 5, 6)
    model.add(fz.all_different(x))
    for order in list(permutations(range(6)))[100::200]:
        model.hint(x, order)
        assert tuple(model.solve()[x]) == order
    model.hint({})
    last = model.solve()[x]
    model.add(x[0] != last[1])
    assert (model.solve()[x] == last).all()


def test_a_conflict_is_minimal_and_may_have_globals():
    model = Model()
    x = model.int_var(0, 3, 4)
    model.add(x[0] < x[1], name="first")
    model.add(fz.circuit(x), name="tour")
    model.add(x[2] != 0, name="idle")
    assert model.conflict() is None
    model.add(x[0] == 1)
    model.add(x[3] == 1, name="second")
    assert model.conflict() == ["tour", "second"]
    model.add(x[0] > 5)
    assert model.conflict() == []


def test_a_saved_model_shows_its_names_whatever_they_are(tmp_path):
    model = Model()
    names = ["solve", "a b", "é;\nx", "v_0", "1"]
    model.add(model.int_var(k, None, name=name) <= k for k, name in enumerate(names))
    model.add(model.bool_var((1, 2), name="grid"))
    model.save(tmp_path / "model.fzn")
    values = fzn_solve.solve(tmp_path / "model.fzn").values
    assert list(values.values()) == [0, 1, 2, 3, 4, [[True, True]]] and "grid_" in values
    assert list(model.solve().values) == [*names, "grid"]


MISTAKES = {
    "model.add(x[0] > 1 and x[1] > 1)": "write `&`",
    "model.add(0 <= x[0] <= 2)": "a chain",
    "model.add(x[0] > 1 & x[1] > 1)": "expected a condition",
    "model.add(max(x) > 1)": "`maximum`",
    "model.add(x[0] == Model().int_var(0, 1, name='y'))": "y is a variable of another model",
    "model.add(x + [1, 2] == 0)": "the shapes (3,) and (2,) do not fit",
    "model.add(x @ [1, 2] == 0)": "do not fit a product",
    "model.add([4, 5, 6][x[0]] == 4)": "`array(values)[x]`",
    "model.add(x.sum())": "expected a condition",
    "model.add(x[0] == 'a')": "found 'a'",
    "model.add(x[0] <= float('nan'))": "a finite number",
    "model.add(x[0] > 0, ~fz.circuit(x))": "circuit must hold outright",
    "model.add(fz.all_different(x / 2))": "expected an integer",
    "model.add(fz.table(x, [[1, 2]]))": "3 variables, 2 cells",
    "model.add(x[0] <= 2**70)": "within 2^61",
    "model.minimize(x)": "expected an expression",
    "model.int_var(3, 2)": "above the upper bound",
    "model.int_var(0, 2.5)": "suits `int_var`",
    "model.int_var(0, 2, 'y')": "write name='y'",
    "model.int_var([0, 1], 2, 3)": "do not fit",
    "model.hint(x, [1])": "expected 1 variables",
    "model.solve(assumptions=[x[0] > 9])[x]": "the status is unsatisfiable",
}


@pytest.mark.parametrize("line", MISTAKES)
def test_a_mistake_is_named_at_its_line_and_changes_nothing(line):
    model = Model()
    x = model.int_var(0, 2, 3)
    with pytest.raises(ModelError, match=re.escape(MISTAKES[line])):
        eval(line, {"model": model, "x": x, "Model": Model, "fz": fz})
    assert len(listed(model, x)) == 27


def test_what_the_solver_refuses_names_the_line_that_added_it():
    model = Model()
    model.add(model.int_var(0, 2) * 2**70 <= 3)
    line = sys._getframe().f_lineno - 1
    with pytest.raises(ModelError) as caught:
        model.solve()
    assert (caught.value.file, caught.value.line) == (__file__, line)


@pytest.mark.parametrize(
    ("name", "words"), [("jobshop", "optimal"), ("routes", "long"), ("roster", "C is off on Sat")]
)
def test_an_example_runs_without_minizinc_and_draws(name, words, tmp_path):
    path = ROOT / "examples/python" / f"{name}.py"
    run = {"cwd": tmp_path, "env": {"PATH": ""}, "text": True}
    assert words in subprocess.check_output([sys.executable, path], **run)
    assert (tmp_path / f"{name}.svg").read_text().startswith("<svg")
    assert len(path.read_text().splitlines()) < 60
