# Written by hand, since Python has no way to say this.

cdef extern from *:
    """
    #ifndef __GNUC__
    #define __builtin_prefetch(address)
    #endif
    """
    void __builtin_prefetch(void *address) noexcept

cdef inline void prefetch_long(long long[::1] array, long long index) noexcept:
    __builtin_prefetch(&array[index])

cdef inline void prefetch_int(int[:] array, long long index) noexcept:
    __builtin_prefetch(&array[index])
