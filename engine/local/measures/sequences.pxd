# Written by scripts/declare.py from the annotations of sequences.py.
cimport cython

from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.state cimport State

cdef long NONE

cdef class TableMeasure(Measure):
    @cython.locals(row=cython.long, differences=cython.long)
    cpdef long fault(self, long constraint) except? -99

cdef class RegularMeasure(Measure):
    cdef readonly long[::1] costs
    cdef public dict alphabets
    cpdef long fault(self, long constraint) except? -99
    @cython.locals(alphabet=list, width=cython.long, own=cython.long)
    cdef inline object _advance(self, long constraint, long value, long layer, long endless)
    cdef inline list _alphabet(self, long symbols)

cdef class LexMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99

cdef class ValueChainMeasure(Measure):
    @cython.locals(fault=cython.long, before=cython.long, place=cython.long)
    cpdef long fault(self, long constraint) except? -99

cdef class SequentialChainMeasure(Measure):
    @cython.locals(fault=cython.long, highest=cython.long)
    cpdef long fault(self, long constraint) except? -99

cdef class InverseMeasure(Measure):
    cpdef long fault(self, long constraint) except? -99
    @cython.locals(fault=cython.long)
    cdef inline long _side(self, long constraint, long own, long other) except? -99

cdef class CircuitMeasure(Measure):
    cdef public bint may_skip
    cdef public long stamp
    cdef readonly long[::1] entered
    cdef readonly long[::1] visited
    @cython.locals(fault=cython.long, pieces=cython.long)
    cpdef long fault(self, long constraint) except? -99
