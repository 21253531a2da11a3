"""CPMpy's models and tools on our solver, against CPMpy's own meaning of each constraint."""

from itertools import product

import cpmpy as cp
import pytest
from cpmpy.expressions.utils import argval
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus

from fzn_solve.modelling.cpmpy import CPM_fzn_solve

CONSTRAINTS = [
    cp.AllDifferent,
    cp.AllDifferentExcept0,
    cp.Circuit,
    cp.Increasing,
    lambda x: cp.Table(x, [[0, 1, 2], [2, 2, -1]]),
    lambda x: cp.Cumulative(x, [1, 2, 2], demand=[1, 2, 1], capacity=2),
    lambda x: cp.NoOverlap(x[:2], [1, 2], [x[2], x[1] + 2]),
    lambda x: cp.GlobalCardinalityCount(x[:2], [0, 1], [1, x[2]], closed=True),
    lambda x: cp.Regular(x, [("a", 1, "b"), ("b", 0, "b"), ("b", 2, "a")], "a", ["b"]),
    lambda x: cp.LexLess(x[:2], x[1:]),
    lambda x: x[0] // x[1] + x[2] % x[1] < 0,
    lambda x: cp.cpm_array([2, 0, 1])[x[0]] == cp.max(abs(x[1]), x[2] ** 2),
    lambda x: (x[0] > 0) ^ cp.InDomain(x[1] * x[2], [0, 2]),
]


@pytest.mark.parametrize("make", CONSTRAINTS)
@pytest.mark.parametrize("is_negated", [False, True])
def test_all_solutions_are_listed_once(make, is_negated):
    x, found, expected = cp.intvar(-1, 2, shape=3), [], []
    constraint = ~make(x) if is_negated else make(x)
    for point in product(range(-1, 3), repeat=3):
        for variable, value in zip(x, point):
            variable._value = value
        expected += [point] * bool(argval(constraint))
    model = cp.Model(constraint, x >= -1)
    model.solveAll(solver="fzn_solve", display=lambda: found.append(tuple(x.value())))
    assert sorted(found) == expected != []


def test_a_solver_is_asked_again():
    x, wishes = cp.intvar(0, 9, shape=2), cp.boolvar(shape=3)
    solver = CPM_fzn_solve(cp.Model(cp.sum(x) <= 9, wishes[0].implies(x[0] > 6)))
    solver += (~wishes[1]).implies(x[1] > 4)
    solver.solution_hint(x, [2, 7])
    assert solver.solve() and list(x.value()) == [2, 7]
    assert not solver.solve(assumptions=[wishes[2], wishes[0], ~wishes[1]]) and x[0].value() is None
    assert {str(one) for one in solver.get_core()} == {str(wishes[0]), str(~wishes[1])}
    solver.maximize(x[0] * x[1])
    assert solver.solve(time_limit=60) and solver.objective_value() == 20
    assert solver.status().exitstatus == ExitStatus.OPTIMAL


def test_its_tools_explain_a_conflict():
    x = cp.intvar(0, 2, shape=3)
    soft = [x[0] < x[1], cp.AllDifferent(x), x[2] > 0, cp.sum(x) > 3]
    assert {str(one) for one in mus(soft, solver="fzn_solve")} == {str(soft[1]), str(soft[3])}
