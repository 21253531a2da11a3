# Written by scripts/declare.py from the annotations of roster.py.
cimport cython

cdef long NONE

@cython.final
cdef class Roster:
    cdef readonly int[::1] at
    cdef public long size
    cdef readonly int[::1] place
    cpdef bint has(self, long item) except -1
    cpdef object mark(self, long item, bint belongs)
    cpdef object clear(self)
    cpdef list to_list(self)
