"""Solve a neighbourhood as a model of its own, with the kept values folded in."""

import gc
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from fzn_engine.arrays import Longs, longs
from fzn_engine.core.errors import OutOfWorkError
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.restriction import Restriction
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.cores import CoreGuided
from fzn_engine.portfolio.linear.part import LinearSearch
from fzn_engine.portfolio.part import Part
from fzn_engine.portfolio.portfolio import Portfolio
from fzn_engine.portfolio.trees import CheapTree, SavedTree, VsidsTree
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import Wishes, presolve
from fzn_engine.stack import Stack

PASSES = ("tidying", "affine", "coefficients", "dual", "unused", "cliques", "objective")
SHARES: dict[type[Part], float] = {
    VsidsTree: 25, SavedTree: 10, CoreGuided: 10, CheapTree: 10, LinearSearch: 25
}  # fmt: skip


class Result(NamedTuple):
    solution: Assignment | None  # the best that was found
    is_complete: bool


def fold(
    outer: Context, bounds: tuple[Longs, Longs], precedences: Stack, hint: Longs, work: int
) -> Result:
    gc.collect(0)  # the last round's engine is full of cycles, and the command collects none
    restriction = Restriction(outer.model, *bounds)
    restriction.copy_all()
    restriction.add_precedences(precedences)
    model = restriction.model
    words = model.variable_count + model.operand.size + model.cells.size // 8
    passes = [name for name in PASSES if name not in outer.settings.without]
    undo = presolve(model, Wishes(passes), outer.poll).undo
    inner = Context(Posting(model, outer.poll), replace(outer.settings, presolve="off"))
    inner.randomness = outer.randomness
    inner.post().pins.prefer(restriction.inner, hint)
    is_complete = False
    with suppress(OutOfWorkError):
        inner.limit_work(2 * inner.store.work + work)
        for _ in Portfolio(inner, SHARES).turns():
            inner.poll()
        is_complete = True
    # Making the small engine takes more work than it counts by itself.
    outer.store.work += inner.store.work + 100_000 + outer.size + 60 * words
    if inner.incumbent is None:
        return Result(None, is_complete)
    undo.complete(inner.incumbent.numbers)
    restriction.widen(inner.incumbent.numbers, values := longs(len(hint)))
    return Result(Assignment(values, {}, {}), is_complete)
