# Written by scripts/declare.py from the annotations of impact.py.
cimport cython

from fzn_engine.branching.changes cimport Changes
from fzn_engine.branching.heuristic cimport Heuristic
from fzn_engine.branching.probing cimport Prober
from fzn_engine.branching.records cimport ValueRecords
from fzn_engine.search.randomness cimport Random
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long SECOND_LOOK_SPLITS
cdef long MOST_TIES

cdef class ImpactBased(Heuristic):
    cdef readonly unsigned char[::1] is_model
    cdef public list candidates
    cdef public double risk
    cdef public long splits
    cdef public Changes changes
    cdef readonly long[::1] sizes
    cdef public ValueRecords records
    cdef readonly double[::1] scores
    cdef readonly unsigned char[::1] is_scored
    cdef public double impact
    cdef public Stack parts
    cdef public long node_variable
    cdef public long node_value
    @cython.locals(changed=Stack)
    cdef inline double _follow_domains(self) except? -99
    cpdef object refresh(self)
    cpdef object before_step(self)
    cpdef object after_step(self)
    cdef inline object _rescore(self, long x)
    cpdef double score(self, long x) except? -99
    @cython.locals(dense=cython.bint, single=cython.bint)
    cdef inline double _estimate(self, long x) except? -99
    cpdef long value(self, long x) except? -99
    cdef inline object _cut(self, long x, long splits)
    cdef inline object _halve(self, long x, long low, long high, long splits)
    cdef inline bint _try(self, long x, long low, long high) except -1
    cpdef object initialise(self, Prober prober)
    cdef inline object _probe_root(self, Prober prober, long x, long splits, bint observed)
    cdef inline object _share_impact(self, long x, long low, long high, bint observed)
    @cython.locals(least_remaining=double, least_impact=double)
    cpdef long break_tie(self, Stack tied) except? -99
    cdef inline bint _doom(self, long x, long low, long high) except -1
