"""What plain Python cannot say to the processor. Its .pxd file is written by hand."""


def prefetch(element: int) -> None:
    """Compiled, start to bring an array's element into the cache, without waiting for it."""
