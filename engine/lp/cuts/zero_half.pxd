# Written by scripts/declare.py from the annotations of zero_half.py.
cimport cython

from fzn_engine.lp.cuts.rounding cimport Rounding

cdef double FRACTION
cdef long MOST_ROWS

cdef class ZeroHalf(Rounding):
    @cython.locals(bits=dict, pivots=dict, rows=list, odd=object, members=object)
    cpdef object separate(self)
    @cython.locals(one=object, odd=object)
    cdef inline object _odd_mask(self, long row, dict bits)
    @cython.locals(place=object)
    cdef inline object _halve(self, list rows, object members)
