"""Hints to the processor, which do nothing uncompiled. Their .pxd file is written by hand."""

from fzn_engine.arrays import Ints, Longs


def prefetch_long(array: Longs, index: int) -> None:
    """Start to bring an element into the cache, without waiting for it."""


def prefetch_int(array: Ints, index: int) -> None:
    """The same, for an array of 32 bits."""
