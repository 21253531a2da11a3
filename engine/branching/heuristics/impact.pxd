# Written by scripts/declare.py from the annotations of impact.py.
cimport cython

from fzn_engine.branching.observing cimport Observing
from fzn_engine.branching.probing cimport Prober
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long SECOND_LOOK_SPLITS
cdef long MOST_TIES

cdef class ImpactBased(Observing):
    cdef public double risk
    cdef public long splits
    cdef readonly long[::1] sizes
    cdef readonly double[::1] scores
    cdef readonly unsigned char[::1] is_scored
    cdef public double ratio
    cdef public double impact
    cdef public Stack parts
    cdef public long node_variable
    cdef public long node_value
    @cython.locals(changed=Stack)
    cpdef object follow_domains(self)
    cpdef object after_step(self)
    cdef inline object _rescore(self, long x)
    cpdef double score(self, long x) except? -99
    @cython.locals(dense=cython.bint, single=cython.bint)
    cdef inline double _estimate(self, long x) except? -99
    cpdef long value(self, long x) except? -99
    cdef inline object _cut(self, long x, long splits)
    cdef inline object _halve(self, long x, long low, long high, long splits)
    cdef inline bint _try(self, long x, long low, long high) except -1
    cpdef object probe_root(self, Prober prober)
    cdef inline object _probe_parts(self, Prober prober, long x, long splits, bint observed)
    cdef inline object _share_impact(self, long x, long low, long high, bint observed)
    @cython.locals(least_remaining=double, least_impact=double)
    cpdef long break_tie(self, Stack tied) except? -99
    cdef inline bint _doom(self, long x, long low, long high) except -1
