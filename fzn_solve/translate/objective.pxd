# Written by scripts/declare.py from the annotations of objective.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.propagators.sums cimport Sum
from fzn_solve.translate.rule cimport Rule
from fzn_solve.translate.scopes cimport Scopes
from fzn_solve.translate.translator cimport Translator

cdef long LIMIT
cdef long NO_ORIGIN
cdef long NONE
cdef long TRUE
cdef long EQUAL
cdef long PLAIN
cdef long MOST_TERMS

@cython.final
cdef class SumCost:
    cdef public Engine engine
    cdef public long objective
    cdef public object weights
    cdef public object offset
    cdef public object rewritten
    cpdef long new_sum(self, list views, object least) except? -99
    cpdef object rewrite(self, dict weights)
    cpdef long without_offset(self) except? -99
    cpdef object require_at_least(self, object bound)

cdef dict _equations(Translator translator, Scopes scopes)

@cython.locals(rule=Rule)
cdef bint _is_equation(Translator translator, long constraint) except -1

@cython.locals(longest=cython.long, length=cython.long)
cdef long _longest_equation_on(Translator translator, long x) except? -99
