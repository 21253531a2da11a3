"""The variables take the values of one row of a table. Domain consistent.

As clauses, each row has a Boolean that implies its values, and each value needs one of its rows.
Those Booleans give the search more to learn on, so only a large table gets a propagator instead.
"""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.propagators.extension.compact_table import post_compact_table
from fzn_engine.propagators.extension.tallies import note_tally
from fzn_engine.propagators.logic.membership import restrict_to_values


def is_too_large_to_encode(cells: int) -> bool:
    return cells > 100_000


def post_table(engine: Engine, views: list[View], cells: list[int]) -> None:
    """`cells` holds the rows one after another."""
    if not views:
        return
    if len(cells) % len(views):
        raise MalformedConstraint(f"{len(cells)} cells; expected a multiple of {len(views)}")
    rows = _possible_rows(engine, views, cells)
    for column in range(len(views)):
        restrict_to_values(engine, views[column], [row[column] for row in rows])
    if len(views) == 1 or engine.inconsistent:
        return
    for x in views:
        engine.store.encode(x)
    if len(views) == 2:
        _post_pairs(engine, views, rows, 0)
        _post_pairs(engine, views, rows, 1)
    elif is_too_large_to_encode(len(rows) * len(views)):
        post_compact_table(engine, views, rows)
    else:
        _post_rows(engine, views, rows)


def _possible_rows(engine: Engine, views: list[View], cells: list[int]) -> list[tuple[int, ...]]:
    width = len(views)
    firsts: dict[View, int] = {}
    first_use = [firsts.setdefault(views[column], column) for column in range(width)]
    rows: dict[tuple[int, ...], None] = {}
    for start in range(0, len(cells), width):
        engine.spend(10 * width)
        row = cells[start : start + width]
        for column in range(width):
            if row[column] != row[first_use[column]]:
                break
            if not engine.store.contains(views[column], row[column]):
                break
        else:
            rows[tuple(row)] = None
    return list(rows)


def _post_pairs(engine: Engine, views: list[View], rows: list[tuple[int, ...]], side: int) -> None:
    """With two columns, the other column's values can stand for the rows."""
    supports: dict[int, list[Literal]] = {}
    for row in rows:
        other = engine.store.equals(views[1 - side], row[1 - side])
        supports.setdefault(row[side], []).append(other)
    post_supports(engine, views[side], supports)


def _post_rows(engine: Engine, views: list[View], rows: list[tuple[int, ...]]) -> None:
    store = engine.store
    supports: list[dict[int, list[Literal]]] = [{} for _ in views]
    # Where a column tells the rows apart, as the index of a two-dimensional array does, its
    # values' Booleans serve as the rows'.
    keys = [c for c in range(len(views)) if len({row[c] for row in rows}) == len(rows)]
    for row in rows:
        values = [store.equals(views[column], row[column]) for column in range(len(views))]
        chosen = values[keys[0]] if keys else engine.new_literal()
        for column in range(len(views)):
            engine.add_implication(chosen, values[column])
            supports[column].setdefault(row[column], []).append(chosen)
    for column in range(len(views)):
        post_partition(engine, views[column], supports[column])


def post_partition(engine: Engine, x: View, supports: dict[int, list[Literal]]) -> None:
    """As `post_supports`, for literals that exclude each other and each imply their value."""
    for value, literals in supports.items():
        note_tally(engine, literals, [engine.store.equals(x, value)], True)
    post_supports(engine, x, supports)


def post_supports(engine: Engine, x: View, supports: dict[int, list[Literal]]) -> None:
    """Each value of `x` that is listed needs one of its literals."""
    for value, literals in supports.items():
        engine.add_clause([engine.store.negation(engine.store.equals(x, value)), *literals])
