# Written by scripts/declare.py from the annotations of resting.py.
cimport cython

from fzn_engine.core.premises cimport Premises
from fzn_engine.core.propagator cimport Propagator

cdef long SLOW

cdef class Resting(Propagator):
    cdef public long most_rest
    cdef public long rest
    cdef public long rest_left
    cpdef bint check(self) except -1
    cpdef bint propagate(self) except -1
