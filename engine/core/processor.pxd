# Written by hand: a macro, so that it can take the address of its argument.
cdef extern from *:
    """
    #define PREFETCH_ELEMENT(element) __builtin_prefetch(&(element))
    """
    void prefetch "PREFETCH_ELEMENT"(long element) noexcept
