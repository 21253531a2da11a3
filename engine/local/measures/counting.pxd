# Written by scripts/declare.py from the annotations of counting.py.
cimport cython

from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.state cimport State
from fzn_engine.randomness cimport Random

cdef long NONE

cdef class DistinctMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99
    @cython.locals(is_repeated=cython.bint)
    cpdef long suspect(self, long constraint, Random randomness) except? -99

cdef class DistinctExceptMeasure(DistinctMeasure):
    @cython.locals(low=cython.long, high=cython.long)
    cpdef long fault(self, long constraint) except? -99

cdef class ValueCountMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class CountMeasure(Measure):
    @cython.locals(count=cython.long)
    cpdef long occurrences(self, long constraint) except? -99
    cpdef long fault(self, long constraint) except? -99

cdef class CountDiffersMeasure(CountMeasure):
    cpdef long fault(self, long constraint) except? -99

cdef class CountLimitMeasure(CountMeasure):
    cdef public long sign
    cpdef long fault(self, long constraint) except? -99

cdef class CardinalityMeasure(Measure):
    cdef public bint is_bounded
    @cython.locals(is_closed=cython.bint, fault=cython.long)
    cpdef long fault(self, long constraint) except? -99
    @cython.locals(k=cython.long)
    cdef inline long _uncovered(self, long constraint, long cover) except? -99

cdef class PackingMeasure(Measure):
    @cython.locals(fault=cython.long)
    cpdef long fault(self, long constraint) except? -99

cdef class LoadsMeasure(Measure):
    cdef public bint are_limits
    @cython.locals(fault=cython.long)
    cpdef long fault(self, long constraint) except? -99
