"""Engines that are posted from one model."""

import pytest
from helpers import constrain, declare, model_of, ruler

from fzn_engine.model import kinds
from fzn_engine.model.kinds import GLOBALS
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.single import SingleSearch
from fzn_engine.posting.globals import POSTS
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import Wishes, presolve
from fzn_engine.search.settings import Settings
from fzn_engine.stack import Stack
from fzn_solve.translate.predicates import CONSTRAINTS


def snapshot(model):
    return {
        name: value.to_list() if isinstance(value, Stack) else repr(value)
        for name in dir(model)
        if not callable(value := getattr(model, name)) and not name.startswith("_")
    }


def context_of(model, report=lambda _: None):
    return Context(Posting(model, lambda: None), Settings(), report)


def search(context, heuristic):
    list(SingleSearch(context, heuristic).turns())


def test_two_engines_solve_one_model_independently():
    model = model_of(ruler(8))
    presolve(model, Wishes(), lambda: None)
    before = snapshot(model)
    search(alone := context_of(model), "annotation")
    inner = context_of(model)
    outer = context_of(model, lambda _: inner.incumbent or search(inner, "vsids"))
    search(outer, "annotation")
    assert inner.incumbent.cost == outer.incumbent.cost == 34
    assert outer.statistics() == alone.statistics() != inner.statistics()
    assert snapshot(model) == before and "kind" in before


def test_posting_in_slices_makes_the_same_engine():
    model = model_of(ruler(12))
    whole, sliced, slices = Posting(model, lambda: None), Posting(model, lambda: None), 1
    assert whole.post()
    while not sliced.post(500):
        slices += 1
    assert slices > 10 and sliced.post(0)
    assert bytes(whole.variables.views) == bytes(sliced.variables.views)
    assert whole.engine.store.work == sliced.engine.store.work


def test_each_kind_has_its_record_and_its_propagator():
    assert GLOBALS.keys() == POSTS.keys()
    for row in CONSTRAINTS.values():
        if row.kind in GLOBALS and not row.on_pair:
            assert len(GLOBALS[row.kind].roles) == len(row.signature.split(", ")), row


def test_a_record_must_say_how_an_argument_stands_to_the_range():
    with pytest.raises(ValueError, match="xs"):
        kinds._kind(kinds.PLAIN, xs=kinds.RESULT)


def test_a_propagator_knows_its_constraint_of_the_file():
    text = declare(x="0..9", y="0..9", z="0..9") + constrain(
        "int_le(x,7)", "int_eq(x,z)", "int_times(x,y,z)"
    )
    model = model_of(text + "solve satisfy;")
    presolve(model, Wishes(), lambda: None)
    engine = context_of(model).post().problem.engine
    assert [propagator.origin for propagator in engine.propagators] == [2]
