# Written by scripts/declare.py from the annotations of compaction.py.
cimport cython

from fzn_engine.core.premises cimport Premises
from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

cdef long DECISION
cdef long RECORDED

@cython.final
cdef class Compactor:
    cdef public Premises because
    cdef public Store store
    cdef public Stack decided
    cdef public Stack inferred
    cpdef object compact_level(self)
    cdef inline object _list_bounds(self)
    cdef inline object _restore(self, Stack bounds, long reason, long tag)
