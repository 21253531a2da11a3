# Written by scripts/declare.py from the annotations of weights.py.
cimport cython

from fzn_engine.local.evaluator cimport Evaluator
from fzn_engine.model.model cimport Model

cdef long LINEAR
cdef double FIRST_WEIGHT
cdef double GROWTH
cdef double STEP
cdef double RELIEF
cdef double FADING
cdef double PRESSURE

@cython.final
cdef class Weights:
    cdef public Evaluator evaluator
    cdef public Model model
    cdef public double level
    cdef readonly double[::1] unit
    cdef inline object _find_units(self)
    cpdef object reset(self)
    cpdef object adapt(self, bint heeds_cost)
