# Written by scripts/declare.py from the annotations of activity.py.
cimport cython

from fzn_engine.branching.observing cimport Observing
from fzn_engine.branching.probing cimport Prober
from fzn_engine.randomness cimport Random
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef double VALUE_BLEND
cdef long FEWEST_DIVES
cdef long MOST_DIVES

cdef class ActivityBased(Observing):
    cdef public double decay
    cdef public double confidence
    cdef public bint uses_values
    cdef public double unit
    cdef readonly double[::1] amount
    cdef readonly double[::1] frozen_unit
    cpdef double activity(self, long x) except? -99
    @cython.locals(changed=Stack)
    cpdef object follow_domains(self)
    @cython.locals(shrunk=Stack, count=cython.long)
    cpdef object after_step(self)
    cdef inline object _observe_value(self, long x, long value, long count)
    cdef inline object _rescale(self)
    cpdef double score(self, long x) except? -99
    cpdef long value(self, long x) except? -99
    @cython.locals(dives=cython.long)
    cpdef object probe_root(self, Prober prober)
