# Written by scripts/declare.py from the annotations of culprits.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.search.stepper cimport Listener
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long NONE

cdef class Culprits(Listener):
    cdef public Stepper stepper
    cdef public Store store
    cdef public long limit
    cdef public bint d_way
    cdef public Stack remembered
    cdef public long suspect
    cdef public long unfinished
    cpdef object on_conflict(self)
    cpdef object on_backtrack(self, long level)
    cpdef object after_step(self)
    cpdef object on_restart(self)
    cdef inline bint _remembers(self, long x) except -1
    cpdef long choose(self) except? -99
