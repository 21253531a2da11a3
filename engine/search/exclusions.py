"""Find, by propagation alone, groups of views of which at most one can be at its least."""

from collections.abc import Callable

from fzn_engine.arrays import View
from fzn_engine.search.abandoning import abandoning
from fzn_engine.search.search import Search

LARGEST_GROUP = 100


def exclusive_group(
    search: Search, first: View, views: list[View], is_wanted: Callable[[View], bool]
) -> list[View]:
    """At the propagated root. It grows greedily, by the earliest view that all members raise."""
    group = [first]
    while is_wanted(first) and views and len(group) < LARGEST_GROUP:
        views = [x for x in _raised_by(search, group[-1], views) if is_wanted(x)]
        group += views[:1]
        del views[:1]
    return group


def _raised_by(search: Search, x: View, views: list[View]) -> list[View]:
    store = search.store
    store.spend(100 + 10 * len(views))
    holds = False
    with abandoning(search.stepper, store.work):
        holds = search.stepper.peek(x, store.min(x))
    raised = [y for y in views if holds and store.min(y) > store.root_bounds[y]]
    search.stepper.undo(0)
    return raised
