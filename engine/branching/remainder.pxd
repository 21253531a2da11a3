# Written by scripts/declare.py from the annotations of remainder.py.
cimport cython

from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.preferences cimport Preferences
from fzn_engine.search.stepper cimport Stepper

cdef long NONE

cdef class Remainder(Brancher):
    cdef public Preferences preferences
    cdef readonly long[::1] first
    cdef public long first_cell
    cdef public long cells_end
    cdef public long position
    cpdef long decide(self) except? -99
