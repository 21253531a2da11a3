# Written by scripts/declare.py from the annotations of disequality.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.sums cimport Sum
from fzn_engine.stack cimport Stack

cdef long FALSE
cdef long LINEAR
cdef long NONE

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
