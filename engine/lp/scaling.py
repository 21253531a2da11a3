"""Scale the columns so that the weights of each row are of one size."""

from typing import cast

import numpy as np

from fzn_engine.arrays import Doubles
from fzn_engine.lp.rows import Rows

PASSES = 3
MOST_DOUBLINGS = 20


def column_scales(rows: Rows) -> Doubles:
    """A column's value is its scale times the simplex's. Powers of two cost no accuracy."""
    width, size = rows.columns.count, rows.column.size
    columns = np.asarray(rows.column.at)[:size]
    lengths = np.diff(np.asarray(rows.start.at)[: rows.count + 1])
    owners = np.repeat(np.arange(rows.count), lengths)
    sizes = np.log2(np.abs(np.asarray(rows.weight.at)[:size]))
    heights = np.maximum(1, np.bincount(columns, minlength=width))
    by_column = np.zeros(width)
    # In logarithms, a geometric mean is a plain one.
    for _ in range(PASSES):
        by_row = np.bincount(owners, sizes - by_column[columns], rows.count) / np.maximum(
            1, lengths
        )
        by_column = np.bincount(columns, sizes - by_row[owners], width) / heights
        rows.columns.store.spend(1000 + size)
    scales = np.exp2(-np.clip(np.round(by_column), -MOST_DOUBLINGS, MOST_DOUBLINGS))
    return cast(Doubles, scales.data)
