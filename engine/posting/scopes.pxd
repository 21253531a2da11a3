# Written by scripts/declare.py from the annotations of scopes.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.posting.variables cimport Variables
from fzn_engine.stack cimport Stack

cdef long NONE
cdef long MOST_DEFINERS

@cython.final
cdef class Scopes:
    cdef public Variables variables
    cdef public Model model
    cdef public Stack scope
    cdef public object chosen
    cdef public dict sources
    @cython.locals(x=cython.long)
    cpdef list model_variables(self, list first, long last)
    cpdef list stand_ins(self, bint defined)
    @cython.locals(is_given=cython.bint)
    cpdef list of_constraints(self, list candidates)
    cdef inline list _direct_scope(self, long constraint)
    cdef inline object _trace(self, long x, list definition)
    @cython.locals(views=dict)
    cdef inline list _expanded(self, list scope)
