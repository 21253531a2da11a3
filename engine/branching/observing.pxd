# Written by scripts/declare.py from the annotations of observing.py.
cimport cython

from fzn_engine.branching.changes cimport Changes
from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.branching.probing cimport Prober
from fzn_engine.branching.records cimport ValueRecords
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Stepper

cdef class Observing(Heuristic):
    cdef readonly unsigned char[::1] is_model
    cdef public list candidates
    cdef public Changes changes
    cdef public ValueRecords records
    cpdef object follow_domains(self)
    cpdef object refresh(self)
    cpdef object before_step(self)
    cpdef long value(self, long x) except? -99
    cpdef object initialise(self, Prober prober)
    cpdef object probe_root(self, Prober prober)
