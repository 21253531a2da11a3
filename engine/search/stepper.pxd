# Written by scripts/declare.py from the annotations of stepper.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.core.learning.analysis cimport Analysis
from fzn_engine.core.store cimport Store
from fzn_engine.stack cimport Stack

cdef long AXIOM
cdef long DECISION
cdef long NONE

cdef class Listener:
    cpdef object before_step(self)
    cpdef object after_step(self)
    cpdef object on_conflict(self)
    cpdef object on_backtrack(self, long level)
    cpdef object on_solution(self)
    cpdef object on_restart(self)

@cython.final
cdef class Stepper:
    cdef public Engine engine
    cdef public Store store
    cdef public Analysis analysis
    cdef public list listeners
    cdef public long objective
    cdef public long cutoff
    cdef public long probes
    cdef public Stack decisions
    cdef public Stack variables
    cdef public long variable
    cdef public bint is_decision
    cdef public bint is_assignment
    cdef public long value
    cdef public bint consistent
    cdef public long optimistic_move
    cdef public long other_move
    cpdef bint decide(self, long literal, long x) except -1
    cpdef bint probe(self, long x, long low, long high) except -1
    cpdef bint peek(self, long x, long value) except -1
    cpdef object undo(self, long level)
    cpdef object open(self, long literal, long x)
    @cython.locals(listener=Listener)
    cpdef object begin(self, long x, bint is_decision)
    @cython.locals(listener=Listener)
    cpdef bint finish(self, bint consistent) except -1
    @cython.locals(listener=Listener)
    cpdef object backtrack(self, long level)
    @cython.locals(listener=Listener)
    cpdef object report_conflict(self)
    @cython.locals(listener=Listener)
    cpdef object report_solution(self)
    @cython.locals(listener=Listener)
    cpdef object report_restart(self)
