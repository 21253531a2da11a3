# Written by scripts/declare.py from the annotations of equality.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.propagators.arithmetic.equating cimport Equating
from fzn_engine.propagators.sums cimport Sum

cdef long FALSE
cdef long NONE
cdef long TRUE
cdef long HOLE

cdef class Equal(Equating):
    cdef public long x
    cdef public long y
    cdef public long offset
    cdef public bint has_new_holes
    cpdef bint notify(self, long tag) except -1
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)
    cpdef long explain_shift(self, long tag, long view) except? -99
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)
