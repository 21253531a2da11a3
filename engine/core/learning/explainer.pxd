# Written by scripts/declare.py from the annotations of explainer.py.
cimport cython

from fzn_engine.core.clauses cimport Clauses
from fzn_engine.core.engine cimport Engine
from fzn_engine.core.premises cimport Premises
from fzn_engine.core.propagator cimport Propagator
from fzn_engine.core.store cimport Store

cdef long BINARY
cdef long CLAUSE
cdef long EQUALS
cdef long FIXED
cdef long FOREVER
cdef long HOLES
cdef long OUTSIDE
cdef long RECORDED
cdef long VIEW_MASK
cdef long VIOLATION

@cython.final
cdef class Explainer:
    cdef public Store store
    cdef public Premises because
    cdef public Clauses clauses
    cdef public list propagators
    cpdef object explain_event(self, long event, long value)
    @cython.locals(by_clause=cython.bint)
    cpdef object explain_conflict(self)
    @cython.locals(propagator=Propagator)
    cdef inline object _explain(self, long reason, long tag, long view, long value)
    cdef inline object _explain_clause(self, long clause, long view)
