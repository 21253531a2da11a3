"""One solver, asked many times, against brute force."""

import random
from itertools import combinations

import pytest
from helpers import brute_force, constrain, declare, pigeons
from random_models import Draft, presolvable

from fzn_engine.model.copying import copy_of
from fzn_engine.model.model import Model
from fzn_engine.search.settings import Settings
from fzn_engine.solver import solver as solvers
from fzn_engine.solver.outcome import Status
from fzn_engine.solver.query import Limit, Query
from fzn_engine.solver.solver import Solver
from fzn_engine.stack import Stack
from fzn_parser.files import read_columns, text_source
from fzn_solve.translate.translation import translate


def solver_of(text, **settings):
    """With the model's variable for each of the file's."""
    model, outputs, _ = translate(read_columns(text_source(text)), lambda: None, print)
    return Solver(model, Settings(**settings)), list(outputs.variables.numbers)


SEARCHES = [{}, {"heuristic": "vsids"}, {"heuristic": "abs-o"}, {"lookback": "none"}]


@pytest.mark.parametrize("credit", [solvers.FIRST_CREDIT, 3000])
def test_no_query_leaves_anything_false_behind(credit, seeds, monkeypatch):
    monkeypatch.setattr(solvers, "FIRST_CREDIT", credit)
    statuses, small_cores = set(), 0
    for seed in seeds(120):
        draw, draft = random.Random(seed), presolvable(Draft(seed, room=2000))
        if not (goals := [(int(x[1:]), draw.choice([1, -1])) for x in draft.names["int"][:2]]):
            continue
        calls = ",".join(
            f"{'min' if s > 0 else 'max'}_goal({draft.names['int'][k]})"
            for k, (_, s) in enumerate(goals)
        )
        text = draft.text(f"solve :: goal_hierarchy([{calls}]) satisfy;")
        everything = brute_force(text)
        solver, numbers = solver_of(text, **draw.choice(SEARCHES))
        places = [int(name[1:]) for name in draft.names["bool"]]

        def costs(values, goals=goals):
            return [sign * values[place] for place, sign in goals]

        for _ in range(8):
            wishes = {
                2 * numbers[k] + (no := draw.randrange(2)): (k, not no)
                for k in places
                if draw.random() < 0.5
            }
            choices = [
                tuple(
                    Limit(draw.randrange(len(goals)), draw.randint(-6, 6))
                    for _ in range(draw.randint(1, 2))
                )
                for _ in range(draw.randrange(2))
            ]
            allowed = [
                s
                for s in everything
                if all(any(costs(s)[g] <= c for g, c, _ in one) for one in choices)
            ]

            def meeting(conditions, allowed=allowed, wishes=wishes):
                return [
                    s for s in allowed if all(s[wishes[c][0]] == wishes[c][1] for c in conditions)
                ]

            goal = draw.choice([None, *range(len(goals))])
            outcome = solver.solve(Query(goal, tuple(wishes), tuple(choices)))
            statuses.add(outcome.status)
            small_cores += outcome.status == Status.UNSATISFIABLE and 0 < len(outcome.core) < len(
                wishes
            )
            if not (left := meeting(wishes)):
                assert outcome.status == Status.UNSATISFIABLE and not meeting(outcome.core), seed
                continue
            found = tuple(
                tuple(v) if isinstance(v, list) else v for v in outcome.solution.of(numbers)
            )
            assert found in left, seed
            if goal is not None:
                best = min(costs(s)[goal] for s in meeting(outcome.core))
                assert (outcome.status, outcome.solution.costs[goal]) == (Status.OPTIMAL, best), (
                    seed
                )
    assert statuses == {Status.OPTIMAL, Status.SATISFIED, Status.UNSATISFIABLE} and small_cores > 5


def guarded_pigeons():
    """No solution if `b` holds, and a proof that takes many conflicts."""
    text = pigeons(8).replace("int_lin_ne(", "int_lin_ne_imp(").replace(");", ",b);")
    return declare(b="bool") + text + "solve satisfy;"


@pytest.mark.parametrize("is_negated", [False, True])
@pytest.mark.parametrize("guard", ["", "int_le_reif(n,1,g)", "int_eq_reif(n,1,g)"])
def test_a_core_has_an_assumption_that_the_search_has_refuted_for_good(is_negated, guard):
    xs = [f"x{i}" for i in range(5)]
    text = declare(g="bool", idle="bool", n="0..3", **dict.fromkeys(xs, "1..4"))
    text += declare(**{x + y: "bool" for x, y in combinations(xs, 2)})
    for x, y in combinations(xs, 2):
        sides = f"[g,{x}{y}],[]" if is_negated else f"[{x}{y}],[g]"
        text += constrain(f"int_ne_imp({x},{y},{x}{y})", f"bool_clause({sides})")
    solver, numbers = solver_of(text + constrain(*filter(None, [guard])) + "solve satisfy;")
    wish = 2 * numbers[0] + is_negated
    outcome = solver.solve(Query(assumptions=(2 * numbers[1], wish)))
    assert (outcome.status, outcome.core) == (Status.UNSATISFIABLE, (wish,))


def test_a_second_query_has_what_the_first_has_learnt():
    solver, (b, *_) = solver_of(guarded_pigeons())
    assert solver.solve(Query(None, (2 * b,), core_work=10**10)).core == (2 * b,)
    failures = solver.statistics()["failures"]
    assert solver.solve(Query(None, (2 * b + 1,))).status == Status.SATISFIED
    assert solver.solve(Query(None, (2 * b,))).status == Status.UNSATISFIABLE
    assert solver.statistics()["failures"] - failures < 5 and failures > 500


@pytest.mark.parametrize("is_last", [True, False])
def test_a_budget_ends_a_query_with_no_claim(is_last):
    solver, (b, *_) = solver_of(guarded_pigeons(), presolve="off", heuristic="vsids")
    assert (
        solver.solve(Query(None, (2 * b,), budget=100_000, is_last=is_last)).status
        == Status.UNKNOWN
    )
    assert is_last or solver.solve(Query(None, (2 * b,))).status == Status.UNSATISFIABLE


@pytest.mark.parametrize(("offered", "first"), [((7, 2), 9), ((7, None), 8), ((2, 7), 3)])
def test_an_offer_is_completed_if_it_can_be(offered, first):
    text = declare(x="2..9", y="1..9", cost="0..99") + constrain(
        "int_lt(y,x)", "int_plus(x,y,cost)", "fzn_all_different_int([x,y,cost])"
    )
    solver, numbers = solver_of(text + "solve minimize cost;", presolve="off")
    solver.offer({x: value for x, value in zip(numbers, offered) if value is not None})
    costs = []
    solver.solve(Query(is_last=True), lambda solution: costs.append(solution.objective))
    assert (costs[0], costs[-1]) == (first, 3)


def test_an_offer_is_completed_with_floats():
    text = declare(n="1..9", f="1.0..9.0", root="0.0..9.0") + constrain(
        "int2float(n,f)", "float_sqrt(f,root)"
    )
    solver, (n, _, root) = solver_of(text + "solve minimize root;")
    solver.offer({n: 4})
    roots = []
    outcome = solver.solve(Query(is_last=True), lambda one: roots.append(one.values.reals[root]))
    assert outcome.status == Status.OPTIMAL and (roots[0], roots[-1]) == pytest.approx((2, 1))


def test_a_copy_shares_no_column_or_list_with_its_model():
    model = solver_of(
        declare(x="{1,3}", f="0.0..1.0") + constrain("int_le(x,2)") + "solve minimize x;"
    )[0].model
    copy = copy_of(model)
    for name in dir(Model()):
        if isinstance(own := getattr(model, name), Stack):
            assert own.to_list() == getattr(copy, name).to_list()
        if isinstance(own, Stack | list | dict):
            assert own is not getattr(copy, name)
    assert (
        copy.reals.model is copy
        and copy.reals.bounds == model.reals.bounds is not copy.reals.bounds
    )
