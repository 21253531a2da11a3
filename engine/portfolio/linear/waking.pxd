# Written by scripts/declare.py from the annotations of waking.py.
cimport cython

from fzn_engine.core.store cimport Store
from fzn_engine.lp.propagator cimport Relaxed
from fzn_engine.search.stepper cimport Listener

cdef long LEAST_NODE_WORK
cdef double IDLE_SHARE
cdef double CALLS_A_CONFLICT

cdef class Waker(Listener):
    cdef public Relaxed relaxed
    cdef public Store store
    cpdef object before_step(self)

cdef class Pacer(Waker):
    cdef public double credit
    cdef public bint is_on
    cdef public long work
    cdef public long spent
    cdef public long conflicts
    cdef public double call_cost
    cpdef object before_step(self)
