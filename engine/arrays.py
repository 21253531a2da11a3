"""Flat arrays, and the names of the types that the compiler turns into C.

NumPy owns the memory. It is indexed through memoryviews, which compile to plain pointer
arithmetic and, uncompiled, give Python integers where NumPy's own would wrap.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, cast

import numpy as np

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

COPY_CHUNK = 1 << 20  # a signal is heard between two chunks, and a huge array takes long to copy


def _filled(size: int, dtype: type, fill: float) -> Any:
    # Zeros cost no memory until they are written.
    return (np.full(size, fill, dtype) if fill else np.zeros(size, dtype)).data


def longs(size: int, fill: int = 0) -> Longs:
    return cast(Longs, _filled(size, np.int64, fill))


def ints(size: int, fill: int = 0) -> Ints:
    return cast(Ints, _filled(size, np.int32, fill))


def flags(size: int, fill: int = 0) -> Bytes:
    return cast(Bytes, _filled(size, np.uint8, fill))


def doubles(size: int, fill: float = 0.0) -> Doubles:
    return cast(Doubles, _filled(size, np.float64, fill))


def longs_of(values: "Sequence[int] | NDArray[Any] | Longs") -> Longs:
    return np.array(values, np.int64).data


def grown(array: "memoryview[Element]", size: int) -> "memoryview[Element]":
    """A copy with room for at least `size` elements, and at least twice as many as before."""
    old = np.asarray(array)
    new = np.zeros(max(size, 2 * len(old)), old.dtype)
    for start in range(0, len(old), COPY_CHUNK):
        stop = min(len(old), start + COPY_CHUNK)
        new[start:stop] = old[start:stop]
    return cast("memoryview[Element]", new.data)


def grown_pair(first: Strided, second: Strided, size: int) -> tuple[Strided, Strided]:
    """Copies of two columns, side by side, so that a row of both lies in one cache line."""
    rows = np.zeros((max(size, 2 * len(first)), 2), np.int32)
    rows[: len(first), 0], rows[: len(second), 1] = first, second
    return rows[:, 0].data, rows[:, 1].data
