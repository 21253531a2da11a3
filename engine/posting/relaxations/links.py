"""The rows between a variable and those of its literals that have columns."""

from itertools import pairwise

from fzn_engine.arrays import View
from fzn_engine.lp.writer import Writer


def write_links(writer: Writer) -> None:
    """Call it last, when all columns are known."""
    store = writer.store
    for x in sorted(writer.thresholds.keys() | writer.values.keys()):
        values = writer.values.get(x, {})
        if store.size(x) <= 2:
            continue
        if values and store.size(x) <= 2 * len(values) + 4:
            _link_all_values(writer, x)
            continue
        is_used = x in writer.integers or x == writer.objective or bool(values)
        if x in writer.thresholds:
            _link_thresholds(writer, x, is_used)
        if values:
            _link_some_values(writer, x, values)


def _link_all_values(writer: Writer, x: View) -> None:
    """Each stretch between two thresholds is the sum of its values."""
    store = writer.store
    marks = {value: writer.mark_of_value(x, value) for value in store.domain(x)}
    thresholds = {value: 2 * column for value, column in writer.thresholds[x].items()}
    low, high = store.min(x), store.max(x)
    writer.add_mark(-1, 1)
    for value, mark in marks.items():
        if value in thresholds and value != store.next_value(x, low) and value != high:
            writer.add_mark(1, thresholds[value])
            writer.equal(0)
            writer.add_mark(-1, thresholds[value])
        writer.add_mark(1, mark)
    writer.equal(0)
    if x in writer.integers or x == writer.objective:
        for value, mark in marks.items():
            writer.add_mark(value - low, mark)
        writer.add(-1, x)
        writer.equal(-low)


def _link_thresholds(writer: Writer, x: View, is_used: bool) -> None:
    store, columns = writer.store, writer.thresholds[x]
    steps = sorted(columns)
    for lower, higher in pairwise(steps):
        writer.add_column(1, columns[higher])
        writer.add_column(-1, columns[lower])
        writer.at_most(0)
    if not is_used:
        return
    for before, step in pairwise([store.min(x), *steps]):
        writer.add_column(step - before, columns[step])
    writer.add(-1, x)
    writer.at_most(-store.min(x))
    # Below each threshold, the greatest value.
    tops = [*(-store.next_value(x ^ 1, -step) for step in steps), store.max(x)]
    for step, (top, next_top) in zip(steps, pairwise(tops)):
        writer.add_column(top - next_top, columns[step])
    writer.add(1, x)
    writer.at_most(tops[0])


def _link_some_values(writer: Writer, x: View, columns: dict[int, int]) -> None:
    for column in columns.values():
        writer.add_column(1, column)
    writer.at_most(1)
    for flip, sign in (0, 1), (1, -1):
        least = writer.store.min(x ^ flip)
        for value, column in columns.items():
            writer.add_column(sign * value - least, column)
        writer.add(-1, x ^ flip)
        writer.at_most(-least)
