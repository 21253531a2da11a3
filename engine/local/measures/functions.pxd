# Written by scripts/declare.py from the annotations of functions.py.
cimport cython

from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.state cimport State
from fzn_engine.randomness cimport Random

cdef long HUGE_FAULT
cdef long LIMIT
cdef long NONE

cdef class AbsoluteMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class ProductMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class DivisionMeasure(Measure):
    cdef public bint wants_remainder
    @cython.locals(quotient=cython.long)
    cpdef long fault(self, long constraint) except? -99

cdef class ExtremeMeasure(Measure):
    cdef public long sign
    cdef public bint wants_place
    cdef inline long _place(self, long xs, long start) except? -99
    cpdef long fault(self, long constraint) except? -99
    cpdef long suspect(self, long constraint, Random randomness) except? -99

cdef class ElementMeasure(Measure):
    cdef public bint is_constant
    cpdef long fault(self, long constraint) except? -99
    cpdef long suspect(self, long constraint, Random randomness) except? -99
