# Written by hand, since Python has no way to say this.

cdef extern from *:
    void __builtin_prefetch(void *address) noexcept

cdef inline void prefetch_long(long[::1] array, long index) noexcept:
    __builtin_prefetch(&array[index])

cdef inline void prefetch_int(int[:] array, long index) noexcept:
    __builtin_prefetch(&array[index])
