# Written by scripts/declare.py from the annotations of randomness.py.
cimport cython

cdef long MULTIPLIER
cdef long INCREMENT
cdef long MASK

@cython.final
cdef class Random:
    cdef public long state
    cpdef long bits(self) except? -99
    cpdef long below(self, long count) except? -99
    cpdef double fraction(self) except? -99
