# Written by scripts/declare.py from the annotations of priority.py.
cimport cython

from fzn_engine.search.brancher cimport Brancher
from fzn_engine.search.stepper cimport Stepper

cdef long NONE

cdef class ByPriority(Brancher):
    cdef readonly long[::1] variables
    cdef public list searches
    cdef public object score
    cdef public long current
    cdef public long first_done
    @cython.locals(search=Brancher)
    cpdef long decide(self) except? -99
    @cython.locals(best=cython.long, score=double)
    cdef inline long _choose(self) except? -99
