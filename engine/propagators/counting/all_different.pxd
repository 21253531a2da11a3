# Written by scripts/declare.py from the annotations of all_different.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.prefetch cimport Prefetcher
from fzn_engine.propagators.incremental cimport Incremental

cdef long TRUE
cdef long ENCODING_LIMIT
cdef long MATCHING_LIMIT
cdef long BOUNDS_FROM

cdef class DistinctValues(Incremental):
    cdef public Prefetcher prefetcher
    cdef readonly long[::1] xs
    cdef readonly long[::1] exempt
    cpdef bint propagate(self) except -1
    cdef inline bint _is_exempt(self, long value) except -1
    @cython.locals(in_range=cython.bint)
    cdef inline bint _spread(self, long i) except -1
    cpdef object explain(self, long tag, long view, long value)

@cython.locals(takers=dict)
cdef object _post_every_value_taken(Engine engine, list xs)
