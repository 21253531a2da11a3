# Written by scripts/declare.py from the annotations of sets.py.
cimport cython

from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.state cimport State

cdef long SET_BITS
cdef long CONSTANT_SET

cdef class SetSizeMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class SetOperationMeasure(Measure):
    cdef public bint first
    cdef public bint second
    cdef public bint both
    cpdef long fault(self, long constraint) except? -99

cdef class SetElementMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class MemberMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class SameSetMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class SubsetMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class SetOrderMeasure(Measure):
    @cython.locals(differing=cython.long)
    cpdef long fault(self, long constraint) except? -99

@cython.locals(count=cython.long)
cdef long _count_bits(long word) except? -99
