"""A linear equation to domain consistency, as a table of its solutions."""

from itertools import product
from math import prod

from fzn_engine.core.constants import LIMIT, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.extension.table import post_table
from fzn_engine.propagators.sums import Sum

# An equation annotated `domain` becomes a table, if its variables but one have so few assignments.
TABLE_LIMIT = 20_000


def post_zero_on_domains(engine: Engine, total: Sum) -> None:
    """`total = 0`, to domain consistency where the domains are small."""
    post_zero(engine, total, TRUE)
    store = engine.store
    views = [x for _, x in sorted([(store.size(x), x) for x in total.terms])]
    if len(views) < 2 or total.as_difference():
        return
    *others, widest = views
    if prod([store.size(x) for x in others]) > TABLE_LIMIT:
        return
    rows = []
    for values in product(*[store.domain(x) for x in others]):
        engine.spend(100)
        partial = sum([total.terms[x] * value for x, value in zip(views, values)])
        last, rest = divmod(-total.constant - partial, total.terms[widest])
        if not rest and abs(last) <= LIMIT:
            rows += [*values, last]
    post_table(engine, views, rows)
