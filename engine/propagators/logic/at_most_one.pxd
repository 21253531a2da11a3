# Written by scripts/declare.py from the annotations of at_most_one.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long TRUE
cdef long PAIR_LIMIT

cdef class AtMostOne(Propagator):
    cdef public Stack arena
    cdef public long start
    cdef public long end
    @cython.locals(chosen=cython.long)
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)
