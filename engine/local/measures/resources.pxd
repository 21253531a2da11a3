# Written by scripts/declare.py from the annotations of resources.py.
cimport cython

from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.state cimport State
from fzn_engine.stack cimport Stack

cdef long HUGE_FAULT
cdef long NONE

cdef class CumulativeMeasure(Measure):
    cdef public long shift
    cdef public dict first_event
    cdef public Stack events
    @cython.locals(load=cython.long, before=cython.long)
    cpdef long fault(self, long constraint) except? -99
    cdef inline long _time(self, long starts, long durations, long event) except? -99
    @cython.locals(first=cython.long)
    cdef inline long _sort_events(self, long constraint, long starts, long durations) except? -99

cdef class DisjunctiveMeasure(Measure):
    cdef public bint is_strict
    cdef public Stack spans
    @cython.locals(fault=cython.long)
    cpdef long fault(self, long constraint) except? -99

cdef class BoxesMeasure(Measure):
    cdef public bint is_strict
    @cython.locals(fault=cython.long)
    cpdef long fault(self, long constraint) except? -99
    cdef inline bint _counts(self, long constraint, long i) except -1
    cdef inline long _overlap(self, long constraint, long axis, long i, long k) except? -99
