# Written by scripts/declare.py from the annotations of lookahead.py.
cimport cython

from engine.core.stack cimport Stack
from engine.search.changes cimport Changes
from engine.search.stepper cimport Stepper
from engine.search.values cimport ValueChoice

cdef long MOST_TRIES

cdef class Lookahead(ValueChoice):
    cdef public Stepper stepper
    cpdef object prepare(self)
    cpdef double cost(self, long x, bint consistent) except? -99
    @cython.locals(best_cost=double)
    cpdef long pick(self, long x) except? -99

cdef class BestBound(Lookahead):
    cpdef double cost(self, long x, bint consistent) except? -99

cdef class Conflicts(Lookahead):
    cdef readonly unsigned char[::1] is_counted
    cdef public double sign
    cdef public Changes changes
    cdef readonly long[::1] sizes
    @cython.locals(changed=Stack)
    cpdef object prepare(self)
    @cython.locals(changed=Stack)
    cpdef double cost(self, long x, bint consistent) except? -99
