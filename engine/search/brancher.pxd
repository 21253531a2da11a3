# Written by scripts/declare.py from the annotations of brancher.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.search.stepper cimport Listener
from fzn_engine.search.stepper cimport Stepper

cdef long NONE

cdef class Brancher(Listener):
    cdef public Stepper stepper
    cdef public Store store
    cdef public long variable
    cdef public bint is_probe
    cdef public bint may_resume
    cpdef long decide(self) except? -99

cdef class Completion(Brancher):
    cpdef object keep(self, long[::1] best)
    cpdef dict statistics(self)

cdef class InTurn(Brancher):
    cdef public list branchers
    cdef public long current
    @cython.locals(brancher=Brancher)
    cpdef long decide(self) except? -99
