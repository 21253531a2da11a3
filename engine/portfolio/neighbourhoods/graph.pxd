# Written by scripts/declare.py from the annotations of graph.py.
cimport cython

from fzn_engine.branching.network cimport Network
from fzn_engine.portfolio.neighbourhoods.neighbourhood cimport Neighbourhood
from fzn_engine.randomness cimport Random
from fzn_engine.search.search cimport Search

cdef class Connected(Neighbourhood):
    cdef public Network network
    cpdef object choose(self, long count)
    cpdef object spread(self, long count)
