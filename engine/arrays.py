"""Flat arrays, and the names of the types that the compiler turns into C.

They are indexed through memoryviews, which compile to plain pointer arithmetic and, uncompiled,
give Python integers where NumPy's own would wrap. NumPy owns the large ones only, since it takes
longer to import than a small model takes to solve.
"""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Final, TypeAlias, TypeVar, cast

if TYPE_CHECKING:
    from numpy.typing import NDArray

View: TypeAlias = int  # a variable or its negation; `view ^ 1` is the other
Literal: TypeAlias = int  # `view >= value`, packed by `Store.literal`
Exact: TypeAlias = int  # stays a Python integer when compiled, so it cannot overflow

Longs: TypeAlias = "memoryview[int]"
Ints: TypeAlias = "memoryview[int]"
Strided: TypeAlias = "memoryview[int]"  # as Ints, but with other columns between its elements
Bytes: TypeAlias = "memoryview[int]"
Doubles: TypeAlias = "memoryview[float]"

Element = TypeVar("Element")

# The code of a 64-bit integer, as NumPy has it: views with different codes do not mix.
LONG: Final = "l" if array("l").itemsize == 8 else "q"
LARGE = 1 << 19  # elements
COPY_CHUNK = 1 << 20  # a signal is heard between two chunks, and a huge array takes long to copy


def _filled(size: int, code: str, fill: float) -> Any:
    if size < LARGE:
        return memoryview(array(code, [fill]) * int(size))
    import numpy as np

    # Its zeros cost no memory until they are written.
    return (np.full(size, fill, code) if fill else np.zeros(size, code)).data


def longs(size: int, fill: int = 0) -> Longs:
    return cast(Longs, _filled(size, LONG, fill))


def ints(size: int, fill: int = 0) -> Ints:
    return cast(Ints, _filled(size, "i", fill))


def flags(size: int, fill: int = 0) -> Bytes:
    return cast(Bytes, _filled(size, "B", fill))


def doubles(size: int, fill: float = 0.0) -> Doubles:
    return cast(Doubles, _filled(size, "d", fill))


def longs_of(values: "Sequence[int] | NDArray[Any] | Longs") -> Longs:
    if isinstance(values, list | range | tuple):
        return memoryview(array(LONG, values))
    view = memoryview(cast(Longs, values))
    return memoryview(array(LONG, view.tobytes() if view.format == LONG else view.tolist()))


def longs_from(data: bytes) -> Longs:
    return memoryview(array(LONG, data))


def grown(values: "memoryview[Element]", size: int) -> "memoryview[Element]":
    """A copy with room for at least `size` elements, and at least twice as many as before."""
    old = memoryview(values)
    new = _filled(max(size, 2 * len(old)), old.format, 0)
    for start in range(0, len(old), COPY_CHUNK):
        stop = min(len(old), start + COPY_CHUNK)
        new[start:stop] = old[start:stop]
    return cast("memoryview[Element]", new)


def grown_pair(first: Strided, second: Strided, size: int) -> tuple[Strided, Strided]:
    """Copies of two columns, side by side, so that a row of both lies in one cache line."""
    rows = ints(2 * max(size, 2 * len(first)))
    for start in range(0, len(first), COPY_CHUNK):
        stop = min(len(first), start + COPY_CHUNK)
        rows[2 * start : 2 * stop : 2] = first[start:stop]
        rows[2 * start + 1 : 2 * stop : 2] = second[start:stop]
    return rows[::2], rows[1::2]
