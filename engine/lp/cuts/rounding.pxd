# Written by scripts/declare.py from the annotations of rounding.py.
cimport cython

from fzn_engine.lp.combination cimport Combination
from fzn_engine.lp.cuts.separator cimport Separator
from fzn_engine.lp.program cimport Program
from fzn_engine.stack cimport Stack

cdef double FRACTION
cdef long STEPS
cdef double ROOM
cdef double LARGEST_RATIO
cdef long MOST_DIVISORS

cdef class Rounding(Separator):
    cdef public Combination combination
    cdef public Stack items
    cdef public Stack weights
    cdef readonly double[::1] values
    cdef public long first_slack
    cdef public long bound
    cdef public Stack divisors
    cdef public long longest
    cpdef bint shift(self) except -1
    cdef object _add(self, long item, long weight, double value)
    @cython.locals(is_new=cython.bint)
    cpdef bint cut_with_own_divisors(self) except -1
    cpdef bint cut_near(self, long divisor) except -1
    cdef long _deepest(self) except? -99
    cdef double _depth(self, long divisor) except? -99
    cdef object _forgive_noise(self, long divisor)
    @cython.locals(most=object, terms=dict, weight=object)
    cpdef bint cut(self, long divisor) except -1
    cdef object _put_side(self, dict terms, object weight, long side)
    @cython.locals(factor=object)
    cdef object _put_slack(self, dict terms, object weight, long slack)
