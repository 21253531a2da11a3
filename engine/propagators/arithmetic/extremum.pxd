# Written by scripts/declare.py from the annotations of extremum.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.stack cimport Stack

cdef long LIMIT
cdef long LINEAR
cdef long NONE
cdef long TRUE
cdef long RAISED_RESULT
cdef long LOWERED_RESULT
cdef long LOWERED_ELEMENT
cdef long ONLY_SUPPORT

cdef class Maximum(Propagator):
    cdef public Stack arena
    cdef public long result
    cdef public long start
    cdef public long end
    @cython.locals(too_high=cython.bint, reach=cython.long)
    cpdef bint propagate(self) except -1
    @cython.locals(support=cython.long)
    cdef inline bint _raise_only_support(self) except -1
    cpdef object explain(self, long tag, long view, long value)
    cpdef long explain_shift(self, long tag, long view) except? -99
