# Written by scripts/declare.py from the annotations of evaluator.py.
cimport cython

from fzn_engine.local.definitions cimport Definitions
from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.roster cimport Roster
from fzn_engine.local.state cimport State
from fzn_engine.local.wiring cimport Wiring
from fzn_engine.model.model cimport Model
from fzn_engine.stack cimport Stack

cdef long HUGE_FAULT
cdef long ALWAYS
cdef long FIRST_GLOBAL
cdef long NEVER
cdef long NONE
cdef long PARITY

@cython.final
cdef class Evaluator:
    cdef public State state
    cdef public Wiring wiring
    cdef public Model model
    cdef public Definitions definitions
    cdef public long faults
    cdef readonly double[::1] weight
    cdef public list measures
    cdef public Stack changed
    cdef public Roster broken
    @cython.locals(lacks_tally=cython.bint)
    cdef inline object _choose_measures(self, Measure referee)
    cpdef long fault(self, long constraint) except? -99
    cpdef object start_from(self, long[::1] values)
    cpdef double evaluate(self) except? -99
    cpdef object undo(self)
    cpdef object commit(self)
    cdef inline long _measure(self, long constraint) except? -99
    @cython.locals(measure=Measure)
    cdef inline long _relation_fault(self, long constraint) except? -99
