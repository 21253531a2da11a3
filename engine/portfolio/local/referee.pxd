# Written by scripts/declare.py from the annotations of referee.py.
cimport cython

from fzn_engine.core.engine cimport Engine
from fzn_engine.local.measures.measure cimport Measure
from fzn_engine.local.state cimport State
from fzn_engine.model.restriction cimport Restriction
from fzn_engine.posting.posting cimport Posting

cdef long DECISION

cdef class Referee(Measure):
    cdef public dict engines
    cdef public dict views
    cdef inline object _post(self, long constraint)
    @cython.locals(engine=Engine, fault=cython.long, x=cython.long)
    cpdef long fault(self, long constraint) except? -99
    cdef inline bint _takes(self, Engine engine, long x, long value) except -1
