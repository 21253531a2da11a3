# Written by scripts/declare.py from the annotations of power.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator

cdef long COSTLY
cdef long LIMIT
cdef long TRUE
cdef long LARGEST_EXPONENT

cdef class Power(Propagator):
    cdef public long x
    cdef public long y
    cdef public long z
    cpdef bint propagate(self) except -1
    cdef inline bint _bound(self, long view, long value) except -1
    cdef inline bint _limit_operand(self, long operand) except -1

@cython.locals(result=object)
cdef long _power(object base, object exponent) except? -99

cdef object _post_constant_power(Engine engine, long x, long exponent, long z)
