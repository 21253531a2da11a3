# Written by scripts/declare.py from the annotations of aggregation.py.
cimport cython

from fzn_engine.lp.cuts.rounding cimport Rounding
from fzn_engine.lp.simplex.matrix cimport Matrix

cdef long NONE
cdef double FRACTION
cdef long MOST_ROWS

cdef class Aggregation(Rounding):
    cpdef object separate(self)
    cdef inline object _grow(self, dict multipliers)
    @cython.locals(best=cython.long, distance=double)
    cdef inline long _furthest(self, long scale) except? -99
    @cython.locals(is_shorter=cython.bint, matrix=Matrix, best=cython.long)
    cdef inline long _row_to_cancel(self, long column, dict used) except? -99
