# Written by scripts/declare.py from the annotations of unused.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long FIRST_GLOBAL
cdef long LIMIT
cdef long NEVER
cdef long NONE
cdef long PARITY

@cython.final
cdef class Unused:
    cdef public Workspace space
    cdef public Model model
    cpdef object run(self)
    cdef inline object _drop_if_total(self, long constraint, long position)
    cdef inline bint _is_alone(self, long variable) except -1
    cdef inline object _drop(self, long variable, long constraint)
    @cython.locals(is_later=cython.bint, chosen=cython.long)
    cdef inline object _take_slack(self, long row)
