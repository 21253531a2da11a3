# Written by scripts/declare.py from the annotations of measure.py.
cimport cython

from fzn_engine.local.state cimport State
from fzn_engine.model.model cimport Model
from fzn_engine.randomness cimport Random

cdef long NONE

cdef class Measure:
    cdef public State state
    cdef public Model model
    cpdef long fault(self, long constraint) except? -99
    cpdef long suspect(self, long constraint, Random randomness) except? -99
    cpdef object poll_at(self, long i)
    cpdef long word(self, long constraint, long argument) except? -99
    cpdef long value(self, long constraint, long argument) except? -99
    cpdef long length(self, long array) except? -99
    cpdef long item(self, long array, long i) except? -99
    cpdef long value_at(self, long array, long i) except? -99
    cpdef long offer(self, long constraint, long argument, long value) except? -99
    cpdef bint is_element(self, long constant_set, long value) except -1
