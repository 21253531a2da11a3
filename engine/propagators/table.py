"""The variables take the values of one row of a table. Domain consistent, as clauses.

Each row has a Boolean that implies its values, and each value needs one of its rows.
"""

from engine.core.arrays import Literal, View
from engine.core.engine import Engine
from engine.propagators.membership import restrict_to_values


def post_table(engine: Engine, views: list[View], cells: list[int]) -> None:
    """`cells` holds the rows one after another."""
    if not views:
        return
    rows = _possible_rows(engine, views, cells)
    for column in range(len(views)):
        restrict_to_values(engine, views[column], [row[column] for row in rows])
        engine.store.encode(views[column])
    if len(views) == 2:
        _post_pairs(engine, views, rows, 0)
        _post_pairs(engine, views, rows, 1)
    elif len(views) > 2:
        _post_rows(engine, views, rows)


def _possible_rows(engine: Engine, views: list[View], cells: list[int]) -> list[tuple[int, ...]]:
    width = len(views)
    first_use = [views.index(x) for x in views]
    rows: dict[tuple[int, ...], None] = {}
    for start in range(0, len(cells), width):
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
        supports.setdefault(row[side], []).append(engine.store.equals(views[1 - side], row[1 - side]))
    post_supports(engine, views[side], supports)


def _post_rows(engine: Engine, views: list[View], rows: list[tuple[int, ...]]) -> None:
    store = engine.store
    supports: list[dict[int, list[Literal]]] = [{} for _ in views]
    for row in rows:
        values = [store.equals(views[column], row[column]) for column in range(len(views))]
        chosen = engine.new_literal()
        for column in range(len(views)):
            engine.add_implication(chosen, values[column])
            supports[column].setdefault(row[column], []).append(chosen)
    for column in range(len(views)):
        post_supports(engine, views[column], supports[column])


def post_supports(engine: Engine, x: View, supports: dict[int, list[Literal]]) -> None:
    """Each value of `x` that is listed needs one of its literals."""
    for value, literals in supports.items():
        engine.add_clause([engine.store.negation(engine.store.equals(x, value)), *literals])
