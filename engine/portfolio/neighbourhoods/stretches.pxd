# Written by scripts/declare.py from the annotations of stretches.py.
cimport cython

from fzn_engine.portfolio.neighbourhoods.neighbourhood cimport Neighbourhood
from fzn_engine.randomness cimport Random
from fzn_engine.search.search cimport Search

cdef class Stretches(Neighbourhood):
    cpdef object choose(self, long count)

cdef class AlikeValues(Stretches):
    cpdef object choose(self, long count)
