# Written by scripts/declare.py from the annotations of sorting.py.
cimport cython

@cython.final
cdef class Ordering:
    cdef public long size
    cdef readonly long[::1] keys
    cdef readonly long[::1] at
    cpdef object sort(self)
