"""Scale the columns so that the weights of each row are of one size."""

from math import log2

from fzn_engine.arrays import Doubles, Longs, doubles, longs
from fzn_engine.lp.rows import Rows

PASSES = 3
MOST_DOUBLINGS = 20


def geometric_scales(
    owners: Longs, columns: Longs, sizes: Doubles, shape: tuple[int, int], effort: int = 1
) -> Doubles:
    """A column's value is its scale times the simplex's. Powers of two cost no accuracy.

    The sizes are the weights' logarithms, in which a geometric mean is a plain one.
    """
    scales: Doubles = doubles(shape[1])
    for _ in range(effort * PASSES):
        scales = _means(
            columns, shape[1], sizes, owners, _means(owners, shape[0], sizes, columns, scales)
        )
    most: int = effort * MOST_DOUBLINGS
    for column in range(len(scales)):
        scales[column] = 2.0 ** -max(-most, min(most, round(scales[column])))
    return scales


def _means(lines: Longs, count: int, sizes: Doubles, others: Longs, shifts: Doubles) -> Doubles:
    """For each row or column: that of its entries, as the other lines have shifted them."""
    means: Doubles = doubles(count)
    lengths: Longs = longs(count)
    for i in range(len(sizes)):
        means[lines[i]] += sizes[i] - shifts[others[i]]
        lengths[lines[i]] += 1
    for line in range(count):
        means[line] /= max(1, lengths[line])
    return means


def column_scales(rows: Rows) -> Doubles:
    rows.columns.store.spend(PASSES * (1000 + rows.column.size))
    owners, sizes = _entries(rows)
    return geometric_scales(owners, rows.column.at, sizes, (rows.count, rows.columns.count))


def _entries(rows: Rows) -> tuple[Longs, Doubles]:
    owners: Longs = longs(rows.column.size)
    sizes: Doubles = doubles(rows.column.size)
    for row in range(rows.count):
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            owners[i] = row
            sizes[i] = 0.0 if abs(rows.weight.at[i]) == 1 else log2(abs(rows.weight.at[i]))
    return owners, sizes
