"""Scale the columns so that the weights of each row are of one size."""

from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from fzn_engine.arrays import Doubles
from fzn_engine.lp.rows import Rows

PASSES = 3
MOST_DOUBLINGS = 20


def geometric_scales(
    owners: NDArray[Any],
    columns: NDArray[Any],
    weights: NDArray[Any],
    shape: tuple[int, int],
    effort: int = 1,
) -> NDArray[np.float64]:
    """A column's value is its scale times the simplex's. Powers of two cost no accuracy."""
    (height, width), most = shape, effort * MOST_DOUBLINGS
    sizes = np.log2(np.abs(weights))
    lengths = np.maximum(1, np.bincount(owners, minlength=height))
    heights = np.maximum(1, np.bincount(columns, minlength=width))
    by_column = np.zeros(width)
    # In logarithms, a geometric mean is a plain one.
    for _ in range(effort * PASSES):
        by_row = np.bincount(owners, sizes - by_column[columns], height) / lengths
        by_column = np.bincount(columns, sizes - by_row[owners], width) / heights
    return np.asarray(np.exp2(-np.clip(np.round(by_column), -most, most)))


def column_scales(rows: Rows) -> Doubles:
    size = rows.column.size
    lengths = np.diff(np.asarray(rows.start.at)[: rows.count + 1])
    owners = np.repeat(np.arange(rows.count), lengths)
    columns, weights = np.asarray(rows.column.at)[:size], np.asarray(rows.weight.at)[:size]
    rows.columns.store.spend(PASSES * (1000 + size))
    scales = geometric_scales(owners, columns, weights, (rows.count, rows.columns.count))
    return cast(Doubles, scales.data)
