# Written by scripts/declare.py from the annotations of neighbourhoods.py.
cimport cython

from fzn_engine.branching.heuristics.objective cimport ObjectiveBased
from fzn_engine.branching.network cimport Network
from fzn_engine.core.store cimport Store
from fzn_engine.search.randomness cimport Random
from fzn_engine.search.search cimport Search
from fzn_engine.stack cimport Stack

cdef long NONE

cdef class Neighbourhood:
    cdef public Search search
    cdef public Store store
    cdef public Random randomness
    cdef readonly long[::1] variables
    cdef public long size
    cdef readonly long[::1] order
    cdef readonly unsigned char[::1] is_member
    cdef readonly unsigned char[::1] is_freed
    cdef public Stack freed
    cdef public object name
    cdef public double part
    cpdef object choose(self, long count)
    cpdef object free(self, long x)
    @cython.locals(count=cython.long)
    cpdef object assume(self)
    cpdef object keep(self, long x, long value)

cdef class Stretches(Neighbourhood):
    cpdef object choose(self, long count)

cdef class AlikeValues(Stretches):
    cpdef object choose(self, long count)

cdef class Connected(Neighbourhood):
    cdef public Network network
    cpdef object choose(self, long count)

cdef class Costly(Neighbourhood):
    cdef public ObjectiveBased deltas
    cpdef object choose(self, long count)
