# Written by scripts/declare.py from the annotations of lists.py.
cimport cython

@cython.final
cdef class Lists:
    cdef public long key_count
    cdef readonly int[:] start
    cdef readonly int[:] end
    cdef readonly unsigned char[::1] rank
    cdef readonly long[::1] items
    cdef public long used
    cdef readonly long[::1] vacant
    cpdef object append(self, long key, long first, long second)
    cpdef object add_keys(self, long count)
    cdef inline object _move(self, long key)
    cdef inline long _take_block(self, long rank) except? -99
