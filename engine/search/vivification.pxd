# Written by scripts/declare.py from the annotations of vivification.py.
cimport cython

from fzn_engine.core.clauses cimport Clauses
from fzn_engine.core.engine cimport Engine
from fzn_engine.core.learning.analysis cimport Analysis
from fzn_engine.core.store cimport Store
from fzn_engine.search.search cimport Search
from fzn_engine.search.stepper cimport Stepper
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long REPLACED
cdef long VIEW_MASK
cdef long MOST_GLUE
cdef long MOST_LITERALS

@cython.final
cdef class Vivifier:
    cdef public Search search
    cdef public Engine engine
    cdef public Store store
    cdef public Stepper stepper
    cdef public Analysis analysis
    cdef public Clauses clauses
    cdef public Stack literals
    cdef public Stack shorter
    cdef public long shortened
    cpdef object run(self, long budget)
    @cython.locals(is_good=cython.bint)
    cdef inline list _candidates(self)
    cdef inline object _vivify(self, long clause)
    cdef inline object _deny_in_turn(self)
    cdef inline bint _deny(self, long literal) except -1
    cdef inline object _add_denials(self)
    cdef inline object _replace(self, long clause)
