# Written by scripts/declare.py from the annotations of scopes.py.
cimport cython

from fzn_parser.columns cimport Columns
from fzn_solve.translate.translator cimport Translator
from fzn_solve.translate.variables cimport Variables

cdef long NONE
cdef long CALL
cdef long VARIABLE
cdef long MOST_DEFINERS

@cython.final
cdef class Scopes:
    cdef public Translator translator
    cdef public Columns columns
    cdef public Variables variables
    cdef readonly long[::1] definers
    cdef public object chosen
    cdef public dict sources
    cdef inline object _find_definers(self)
    @cython.locals(x=cython.long)
    cpdef list model_variables(self, list first, long last)
    cpdef list stand_ins(self, bint defined)
    cpdef list of_constraints(self, list candidates)
    cdef inline list _direct_scope(self, long constraint)
    cdef inline object _trace(self, long x, list definition)
    @cython.locals(views=dict)
    cdef inline list _expanded(self, list scope)
