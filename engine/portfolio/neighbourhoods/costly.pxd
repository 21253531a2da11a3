# Written by scripts/declare.py from the annotations of costly.py.
cimport cython

from fzn_engine.branching.heuristics.objective cimport ObjectiveBased
from fzn_engine.portfolio.neighbourhoods.graph cimport Connected
from fzn_engine.randomness cimport Random
from fzn_engine.search.search cimport Search

cdef long RIVALS

cdef class Costly(Connected):
    cdef public ObjectiveBased deltas
    cdef readonly double[::1] regrets
    cpdef object choose(self, long count)
    cdef inline long _costliest_of_some(self, long rivals) except? -99
    cdef inline double _cost(self, long x) except? -99
