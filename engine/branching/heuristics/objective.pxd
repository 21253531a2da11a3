# Written by scripts/declare.py from the annotations of objective.py.
cimport cython

from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.branching.records cimport ValueRecords
from fzn_engine.branching.values cimport ValueChoice
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Stepper

cdef class ObjectiveBased(Heuristic):
    cdef public double a
    cdef public double b
    cdef public double gamma
    cdef public bint qualitative
    cdef public bint counts_failures
    cdef readonly double[::1] optimistic
    cdef readonly double[::1] other
    cpdef double measured(self, long move) except? -99
    cpdef bint records_step(self) except -1
    cpdef object after_step(self)
    cpdef double score(self, long x) except? -99

cdef class LeastDelta(ValueChoice):
    cdef public ObjectiveBased objective
    cdef public ValueRecords records
    cpdef object after_step(self)
    cpdef long pick(self, long x) except? -99
