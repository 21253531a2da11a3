"""Two arrays are inverse functions: `f[i] = j` exactly when `g[j] = i`. It is all clauses."""

from fzn_engine.arrays import View
from fzn_engine.core.engine import Engine


def post_inverse(engine: Engine, f: list[View], f_first: int, g: list[View], g_first: int) -> None:
    """Each array's indices start at its `first`."""
    if len(f) != len(g):
        engine.add_clause([])
        return
    for xs, first in ((f, g_first), (g, f_first)):
        for x in xs:
            engine.restrict(x, first, first + len(xs) - 1)
    if engine.inconsistent:
        return
    for x in f + g:
        engine.store.encode(x)
    _post_one_way(engine, f, f_first, g, g_first)
    _post_one_way(engine, g, g_first, f, f_first)


def _post_one_way(engine: Engine, f: list[View], f_first: int, g: list[View], g_first: int) -> None:
    store = engine.store
    j: int
    for i in range(len(f)):
        for j in store.domain(f[i]):
            engine.add_implication(store.equals(f[i], j), store.equals(g[j - g_first], f_first + i))
