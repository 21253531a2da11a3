# Written by scripts/declare.py from the annotations of equality.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.sums cimport Sum
from fzn_engine.stack cimport Stack

cdef long FALSE
cdef long LIMIT
cdef long LINEAR
cdef long NONE
cdef long TRUE
cdef long FORWARD
cdef long BACKWARD
cdef long HOLE
cdef long TABLE_LIMIT

cdef class Equating(Propagator):
    cpdef bint equate_bounds(self, long x, long y, long offset) except -1
    cpdef bint equate_holes(self, long x, long y, long offset) except -1
    cdef bint _copy_holes(self, long x, long y, long offset, long direction) except -1
    cpdef object explain_equating(self, long x, long y, long offset, long tag, long view, long value)
    cpdef bint can_equal(self, long x, long y, long offset) except -1
    cpdef object explain_cannot_equal(self, long x, long y, long offset)
    cdef object _explain_apart(self, long x, long y, long offset)

cdef class Equal(Equating):
    cdef public long x
    cdef public long y
    cdef public long offset
    cdef public bint has_new_holes
    cpdef bint notify(self, long tag) except -1
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)
    cpdef long explain_shift(self, long tag, long view) except? -99
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)

cdef class NotEqual(Propagator):
    cdef public long x
    cdef public long y
    cdef public long offset
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)
    @cython.locals(same=cython.bint)
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)

cdef class LinearNotZero(Propagator):
    cdef public Stack arena
    cdef public long start
    cdef public long end
    cdef public long constant
    cdef inline long _next_free(self, long after) except? -99
    cdef inline long _sum_without(self, long skipped) except? -99
    cpdef bint propagate(self) except -1
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)
    cpdef object explain(self, long tag, long view, long value)

cdef object _as_difference(Sum total)
