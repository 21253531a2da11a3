# Written by scripts/declare.py from the annotations of equating.py.
cimport cython

from fzn_engine.core.propagator cimport Propagator

cdef long BACKWARD
cdef long FORWARD
cdef long HOLE

cdef class Equating(Propagator):
    cpdef bint equate_bounds(self, long x, long y, long offset) except -1
    cpdef bint equate_holes(self, long x, long y, long offset) except -1
    cdef bint _copy_holes(self, long x, long y, long offset, long direction) except -1
    cpdef object explain_equating(self, long x, long y, long offset, long tag, long view, long value)
    cpdef bint can_equal(self, long x, long y, long offset) except -1
    cpdef object explain_cannot_equal(self, long x, long y, long offset)
    cdef object _explain_apart(self, long x, long y, long offset)
