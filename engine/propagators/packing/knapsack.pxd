# Written by scripts/declare.py from the annotations of knapsack.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator

cdef long COSTLY
cdef long LIMIT
cdef long NONE
cdef long TRUE

cdef class Knapsack(Propagator):
    cdef public long size
    cdef readonly long[::1] weights
    cdef readonly long[::1] profits
    cdef readonly long[::1] xs
    cdef inline long _coefficient(self, long critical, long i) except? -99
    cdef inline long _critical_item(self) except? -99
    @cython.locals(view=cython.long, slack=cython.long)
    cpdef bint propagate(self) except -1
    @cython.locals(x=cython.long, excess=cython.long)
    cpdef object explain(self, long tag, long view, long value)
