# Written by scripts/declare.py from the annotations of hybrid.py.
cimport cython

from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.stack cimport Stack

cdef class Hybrid(Heuristic):
    cdef public Heuristic first
    cdef public Heuristic second
    cdef public double alpha
    cdef readonly double[::1] scores
    cdef readonly double[::1] raw
    cpdef object refresh(self)
    cpdef object survey(self, long[::1] free, long count)
    @cython.locals(least=double)
    cdef inline object _add_scaled(self, Heuristic half, double weight, long[::1] free, long count)
    cpdef double score(self, long x) except? -99
    cpdef long break_tie(self, Stack tied) except? -99
    cpdef long value(self, long x) except? -99
