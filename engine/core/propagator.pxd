# Written by scripts/declare.py from the annotations of propagator.py.
cimport cython

from fzn_engine.core.premises cimport Premises
from fzn_engine.core.store cimport Store

cdef long ASLEEP
cdef long CHEAP
cdef long NONE
cdef long TRUE

cdef class Propagator:
    cdef public Premises because
    cdef public Store store
    cdef public long priority
    cdef public long cost
    cdef public long explanation_cost
    cdef public long id
    cdef public long condition
    cdef public long origin
    cdef public long cell
    cpdef bint propagate(self) except -1
    cpdef object explain(self, long tag, long view, long value)
    cpdef long explain_shift(self, long tag, long view) except? -99
    cpdef object explain_slope(self, long tag, long view)
    cpdef bint is_violated(self) except -1
    cpdef object explain_violation(self)
    cpdef bint notify(self, long tag) except -1
    cpdef bint retire(self) except -1
    cpdef bint infer(self, long view, long value) except -1
    cpdef bint exclude(self, long x, long value) except -1
    cpdef bint conflict(self) except -1
