# Written by scripts/declare.py from the annotations of combination.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.rows cimport Rows
from fzn_engine.stack cimport Stack

cdef long ENDLESS
cdef double ROOM
cdef long LARGEST_SCALE
cdef long SMOOTH

@cython.final
cdef class Combination:
    cdef public Rows rows
    cdef public Store store
    cdef readonly long[::1] weight
    cdef readonly unsigned char[::1] is_listed
    cdef public Stack columns
    cdef public long bound
    cdef public Stack slacks
    cdef public Stack slack_weights
    cdef public Stack proposed
    cdef readonly double[::1] multipliers
    cpdef object clear(self)
    cpdef object add_term(self, long weight, long column)
    cpdef object add(self, long slack, long multiplier)
    cpdef object propose(self, long slack, double multiplier)
    cpdef object propose_inequality(self, long row, double multiplier)
    @cython.locals(is_lower=cython.bint)
    cpdef object propose_nearer(self, long row, double multiplier, double[::1] point)
    @cython.locals(scale=cython.long, multiplier=cython.long)
    cpdef long add_proposed(self) except? -99
