# Written by scripts/declare.py from the annotations of lookahead.py.
cimport cython

from fzn_engine.branching.changes cimport Changes
from fzn_engine.branching.values cimport ValueChoice
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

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
