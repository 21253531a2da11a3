# Written by scripts/declare.py from the annotations of bins.py.
cimport cython

from fzn_engine.portfolio.neighbourhoods.neighbourhood cimport Neighbourhood
from fzn_engine.randomness cimport Random
from fzn_engine.search.search cimport Search

cdef class Bins(Neighbourhood):
    cpdef object choose(self, long count)
