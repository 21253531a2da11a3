# Written by scripts/declare.py from the annotations of heuristic.py.
cimport cython

from fzn_engine.branching.changes cimport VariableSet
from fzn_engine.core.store cimport Store
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Listener
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long NONE

cdef class Heuristic(Listener):
    cdef public Stepper stepper
    cdef public Store store
    cdef public Random randomness
    cdef public bint random_ties
    cdef public bint is_local
    cdef public list rankings
    cdef public bint breaks_ties
    cdef public long doomed
    cpdef object refresh(self)
    cpdef object survey(self, long[::1] free, long count)
    cpdef double score(self, long x) except? -99
    cpdef long break_tie(self, Stack tied) except? -99
    cpdef long value(self, long x) except? -99
    @cython.locals(stale=VariableSet)
    cpdef object touch(self, long x)
