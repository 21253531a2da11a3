# Written by scripts/declare.py from the annotations of bin_bound.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.resting cimport Resting

cdef long TRUE
cdef long MOST_REST
cdef long MOST_THRESHOLDS
cdef long MOST_STEPS
cdef long LARGEST_SIZE

cdef class BinBound(Resting):
    cdef readonly long[::1] loads
    cdef public long first
    cdef readonly long[::1] bins
    cdef readonly long[::1] weights
    cdef public long capacity
    cdef readonly long[::1] thresholds
    cdef public long lowest
    cdef public long highest
    cdef readonly long[::1] filled
    cdef public long threshold
    cdef public long steps
    cpdef bint check(self) except -1
    cdef inline object _read_bins(self)
    @cython.locals(is_exact=cython.bint)
    cdef inline long _worth(self, long size) except? -99
    @cython.locals(room=cython.long)
    cdef inline bint _overflows(self) except -1
    cdef inline bint _fail(self) except -1
