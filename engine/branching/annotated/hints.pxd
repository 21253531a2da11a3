# Written by scripts/declare.py from the annotations of hints.py.
cimport cython

from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.preferences cimport Preferences
from fzn_engine.search.stepper cimport Stepper

cdef long NONE

cdef class Hints(Brancher):
    cdef public Preferences preferences
    cdef readonly long[::1] xs
    cdef readonly long[::1] values
    cdef public long position
    cdef public long decisions_left
    cpdef long decide(self) except? -99
