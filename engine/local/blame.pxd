# Written by scripts/declare.py from the annotations of blame.py.
cimport cython

from fzn_engine.local.evaluator cimport Evaluator
from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.state cimport State
from fzn_engine.local.wiring cimport Wiring
from fzn_engine.model.model cimport Model
from fzn_engine.randomness cimport Random

cdef long FIRST_GLOBAL
cdef long NONE
cdef long PARITY
cdef long UNLIMITED

@cython.final
cdef class Blame:
    cdef public Evaluator evaluator
    cdef public State state
    cdef public Wiring wiring
    cdef public Model model
    cdef public Random randomness
    cdef public long shift
    cpdef long for_fault(self, long constraint) except? -99
    cpdef long for_variable(self, long x, long shift) except? -99
    cdef inline long _shift_to_turn(self, long constraint) except? -99
    @cython.locals(x=cython.long, measure=Measure)
    cdef inline long _input(self, long constraint, long shift) except? -99
    cdef inline bint _is_input(self, long constraint, long x) except -1
    @cython.locals(rises=cython.bint, steps=cython.long)
    cdef inline long _movable_term(self, long row, long shift) except? -99
    cpdef long sibling(self, long x) except? -99
