# Written by scripts/declare.py from the annotations of cycles.py.
cimport cython

from fzn_engine.core.premises cimport Premises
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.core.store cimport Store

cdef long FOREVER
cdef long NONE
cdef long RECORDED
cdef long STARTS

@cython.final
cdef class CycleFinder:
    cdef public Premises because
    cdef public Store store
    cdef public list propagators
    cpdef bint refute(self, long first_event) except -1
    @cython.locals(met=dict)
    cdef inline long _reach_cycle(self, long event, long first_event) except? -99
    @cython.locals(propagator=Propagator)
    cdef inline long _step_back(self, long event) except? -99
