# Written by scripts/declare.py from the annotations of rows.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.reals.sides cimport Sides

cdef long LINEAR
cdef long NONE
cdef double PAD
cdef double LARGEST

cdef class RealSum(Propagator):
    cdef public Sides sides
    cdef readonly long[::1] terms
    cdef readonly double[::1] weights
    cdef public double most
    cdef public long endless
    cdef inline double _slack(self) except? -99
    cpdef bint propagate(self) except -1
    cdef inline bint _limit(self, long i, double most) except -1
    cpdef object explain(self, long tag, long view, long value)
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)
