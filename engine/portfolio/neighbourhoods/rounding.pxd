# Written by scripts/declare.py from the annotations of rounding.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.columns cimport ColumnTable
from fzn_engine.lp.program cimport Program
from fzn_engine.portfolio.neighbourhoods.graph cimport Connected
from fzn_engine.randomness cimport Random
from fzn_engine.search.search cimport Search

cdef double FRACTION

@cython.final
cdef class Point:
    cdef public Program program
    cdef public ColumnTable columns
    cdef public Store store
    cdef readonly double[::1] values
    cdef readonly double[::1] costs
    cpdef object take(self)
    cpdef object rate(self, double[::1] scores)
    @cython.locals(count=cython.long)
    cpdef object compare(self, long[::1] solution, double[::1] distances, double[::1] regrets)
    cdef inline long _value(self, long column, long[::1] solution) except? -99
    @cython.locals(floor=cython.long)
    cpdef object confine(self, Search search, Random randomness, double part)

cdef class Disagreement(Connected):
    cdef readonly double[::1] distances
    cpdef object choose(self, long count)
