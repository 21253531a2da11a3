"""The convex hulls, or nearly, of maxima and products."""

from fzn_engine.arrays import View
from fzn_engine.lp.writer import Writer
from fzn_engine.propagators.arithmetic.extremum import Maximum
from fzn_engine.propagators.arithmetic.product import Product, Square

MOST_TANGENTS = 40


def relax_maximum(writer: Writer, maximum: Maximum) -> None:
    store, result = writer.store, maximum.result
    xs = [maximum.arena.at[i] for i in range(maximum.start, maximum.end)]
    for x in xs:
        writer.add(1, x)
        writer.add(-1, result)
        writer.at_most(0)
    if len(xs) == 2:
        _relax_chord(writer, result, *xs)
    writer.add(1, result)
    for x in xs:
        writer.add(-1, x)
    lows = list(map(store.min, xs))
    writer.at_most(max(lows) - sum(lows))


def _relax_chord(writer: Writer, result: View, x: View, y: View) -> None:
    """`result - x` is convex in `y - x`, so it lies under the line between the ends."""
    store = writer.store
    low, high = store.min(y) - store.max(x), store.max(y) - store.min(x)
    low, high = min(low, 0), max(high, 0)
    writer.add(high - low, result)
    writer.add(low, x)
    writer.add(-high, y)
    writer.at_most(-low * high)


def relax_product(writer: Writer, product: Product) -> None:
    """McCormick's rows: the product of two distances from bounds is not negative."""
    store = writer.store
    for x_flip in (0, 1):
        for y_flip in (0, 1):
            x, y = product.x ^ x_flip, product.y ^ y_flip
            writer.add(store.min(y), x)
            writer.add(store.min(x), y)
            writer.add(-1, product.z ^ x_flip ^ y_flip)
            writer.at_most(store.min(x) * store.min(y))


def relax_square(writer: Writer, square: Square) -> None:
    low, high = writer.store.min(square.x), writer.store.max(square.x)
    writer.add(1, square.z)
    writer.add(-low - high, square.x)
    writer.at_most(-low * high)
    # No integer lies between v and v + 1, so the line through their squares is below all others.
    for value in range(low, high, 1 + (high - low) // MOST_TANGENTS):
        writer.add(2 * value + 1, square.x)
        writer.add(-1, square.z)
        writer.at_most(value * (value + 1))
