# Written by scripts/declare.py from the annotations of set_phase.py.
cimport cython

from fzn_engine.randomness cimport Random
from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.stepper cimport Stepper

cdef long NONE

cdef class SetPhase(Brancher):
    cdef public list sets
    cdef public object key
    cdef public object value
    cdef public bint excludes
    cdef public Random randomness
    cdef public long first_open
    @cython.locals(open_sets=list)
    cpdef long decide(self) except? -99
    cdef inline long _rank(self, long count) except? -99
