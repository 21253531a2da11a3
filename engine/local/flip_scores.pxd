# Written by scripts/declare.py from the annotations of flip_scores.py.
cimport cython

from fzn_engine.local.binary_rows cimport BinaryRows
from fzn_engine.local.roster cimport Roster

@cython.final
cdef class FlipScores:
    cdef public BinaryRows rows
    cdef readonly unsigned char[::1] bit
    cdef readonly double[::1] gain
    cdef readonly long[::1] excess
    cdef readonly double[::1] weight
    cdef public Roster broken
    cdef public long cost
    cdef public long work
    cpdef object reset(self, long[::1] values)
    cpdef long change(self, long x, long weight) except? -99
    cpdef object raise_weight(self, long row)
    cpdef object flip(self, long x)
    cdef inline object _rescore(self, long row, long old)

cdef long _relief(long excess, long change) except? -99
