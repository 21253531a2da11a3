# Written by scripts/declare.py from the annotations of free_columns.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.activity cimport Activity
from fzn_engine.presolve.uses cimport Uses
from fzn_engine.presolve.workspace cimport Workspace

cdef long LINEAR
cdef long NONE
cdef long LONGEST

@cython.final
cdef class FreeColumns:
    cdef public Workspace space
    cdef public Model model
    cdef public Activity activity
    cdef public Uses uses
    cpdef object run(self)
    cdef inline long _term_of(self, long row, long x) except? -99
    cdef inline bint _try(self, long x, long equation, long row) except -1
    cdef inline bint _is_free(self, long equation, long term) except -1
    cdef inline bint _substitute(self, long x, long equation, long row, long factor) except -1
