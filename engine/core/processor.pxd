# Written by hand, since Python has no way to say this.
cimport cython

cdef extern from *:
    void __builtin_prefetch(void *address) noexcept nogil

@cython.boundscheck(False)
cdef inline void prefetch_long(long[::1] array, long index) noexcept nogil:
    __builtin_prefetch(&array[index])

@cython.boundscheck(False)
cdef inline void prefetch_int(int[:] array, long index) noexcept nogil:
    __builtin_prefetch(&array[index])
