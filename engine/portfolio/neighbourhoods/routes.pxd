# Written by scripts/declare.py from the annotations of routes.py.
cimport cython

from fzn_engine.portfolio.neighbourhoods.neighbourhood cimport Neighbourhood
from fzn_engine.randomness cimport Random
from fzn_engine.search.search cimport Search

cdef class Routes(Neighbourhood):
    cdef readonly long[::1] successors
    cdef public long first
    cpdef object choose(self, long count)
