# Written by scripts/declare.py from the annotations of gate.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator

cdef long TRUE

cdef class Gate(Propagator):
    cdef readonly long[::1] scope
    cdef public long most_free
    cdef public long guard
    @cython.locals(free=cython.long)
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)
