# Written by scripts/declare.py from the annotations of prefetch.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.core.watches cimport Watches

from fzn_engine.core cimport processor

cdef long NONE
cdef long VIEW_MASK
cdef long LARGE_MODEL
cdef long STAGE

@cython.final
cdef class Prefetcher:
    cdef public Store store
    cdef public Watches watches
    cpdef bint pays(self) except -1
    cpdef object ahead_of_removal(self, long[::1] xs, long i, long value)
    @cython.locals(blocker=cython.long)
    cpdef object ahead_of_clauses(self, long event)
    cdef inline long _key(self, long event) except? -99
