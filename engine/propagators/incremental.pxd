# Written by scripts/declare.py from the annotations of incremental.py.
cimport cython

from fzn_engine.core.premises cimport Premises
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.stack cimport Stack

cdef class Incremental(Propagator):
    cdef public Stack pending
    cdef readonly unsigned char[::1] is_pending
    cdef public long has_run
    cpdef object catch_up(self)
    cpdef bint notify(self, long tag) except -1
    cpdef long take_pending(self) except? -99
