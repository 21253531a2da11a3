"""Engines that are posted from one model."""

from helpers import constrain, declare, model_of, ruler

from fzn_engine.portfolio.assembly import assemble
from fzn_engine.portfolio.solver import Solver
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import Wishes, presolve
from fzn_engine.search.settings import Settings
from fzn_engine.stack import Stack


def snapshot(model):
    return {
        name: value.to_list() if isinstance(value, Stack) else repr(value)
        for name in dir(model)
        if not callable(value := getattr(model, name)) and not name.startswith("_")
    }


def solver_of(model, report, **settings):
    posting = Posting(model, lambda: None)
    posting.post_all()
    solver = Solver(assemble(posting), Settings(**settings), report)
    assert solver.prepare()
    return solver


def test_two_engines_solve_one_model_independently():
    model = model_of(ruler(8))
    presolve(model, Wishes(), lambda: None)
    before = snapshot(model)
    alone = solver_of(model, lambda: None)
    alone.solve()

    def solve_the_other():
        if not inner.search.solutions:
            inner.solve()

    inner = solver_of(model, lambda: None, free_search=True)
    outer = solver_of(model, solve_the_other)
    outer.solve()
    assert inner.search.stepper.cutoff == outer.search.stepper.cutoff == 34 - 1
    assert outer.statistics() == alone.statistics() != inner.statistics()
    assert snapshot(model) == before and "kind" in before


def test_a_propagator_knows_its_constraint_of_the_file():
    text = declare(x="0..9", y="0..9", z="0..9") + constrain(
        "int_le(x,7)", "int_eq(x,z)", "int_times(x,y,z)"
    )
    model = model_of(text + "solve satisfy;")
    presolve(model, Wishes(), lambda: None)
    engine = solver_of(model, lambda: None).problem.engine
    assert [propagator.origin for propagator in engine.propagators] == [2]
