# Written by scripts/declare.py from the annotations of gomory.py.
cimport cython

from fzn_engine.lp.cuts.rounding cimport Rounding
from fzn_engine.lp.program cimport Program
from fzn_engine.lp.simplex.dual cimport Simplex

cdef long MOST_TRIES

cdef class Gomory(Rounding):
    cpdef object separate(self)
    @cython.locals(simplex=Simplex)
    cdef inline object _round_row(self, long place)
