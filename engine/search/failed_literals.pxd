# Written by scripts/declare.py from the annotations of failed_literals.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.search.search cimport Search
from fzn_engine.stack cimport Stack

@cython.final
cdef class FailedLiterals:
    cdef readonly long[::1] variables
    cdef public long position
    cdef public long finds
    cdef public Search search
    cdef public Store store
    cdef public Stack first
    cdef public Stack common
    cpdef long probe(self, long budget) except? -99
    @cython.locals(fruitless=cython.long)
    cdef inline object _go_round(self, long work_limit)
    @cython.locals(view=cython.long)
    cdef inline bint _probe(self, long x) except -1
    cdef inline object _find_common(self)
