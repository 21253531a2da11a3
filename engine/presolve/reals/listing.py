"""Whether listing the integers' solutions lists all values of the shown reals too."""

from collections.abc import Callable

from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import Reals
from fzn_engine.rational import solved

MOST_TERMS = 3000  # in all equations; with more, only those with one unknown count


def determining(
    reals: Reals, shown: set[Variable], poll: Callable[[], None]
) -> set[Variable] | None:
    """Integers whose values fix those of some continuous variables; None if none are known to."""
    equations = [row.terms for row in reals.rows if row.is_plain and row.relation == "="]
    unknown = set(reals.bounds)
    while not unknown.isdisjoint(shown):
        poll()
        parts = [{x: w for x, w in terms.items() if x in unknown} for terms in equations]
        found = {x for part in parts if len(part) == 1 for x in part}
        found |= unknown & {f.result for f in reals.functions if unknown.isdisjoint(f.arguments)}
        if not found and sum(map(len, parts)) <= MOST_TERMS:
            sums = solved(parts, lambda _: 1.0, lambda _: poll())
            found = {x for x, terms in sums.items() if not terms}
        if not found:
            return None
        unknown -= found
    used = set().union(*equations, *(function.arguments for function in reals.functions))
    used = {reals.scaled[x].integer if x in reals.scaled else x for x in used}
    return used - reals.bounds.keys() if shown else set()
