# Written by scripts/declare.py from the annotations of tidying.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.activity cimport Activity
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long CLAUSE
cdef long CONSTANT_SET
cdef long LIMIT
cdef long LINEAR
cdef long NEVER
cdef long NONE
cdef long UNLIMITED

@cython.final
cdef class Tidying:
    cdef public Workspace space
    cdef public Model model
    cdef public Activity activity
    cdef readonly long[::1] place
    cdef public long member
    cpdef object run(self)
    cpdef object tidy(self, long constraint)
    cdef inline object _settle_conditions(self, long constraint)
    cdef inline object _tidy_clause(self, long clause)
    cdef inline object _tidy_row(self, long row)
    cdef inline object _merge_terms(self, long row)
    cdef inline object _take_opposite(self, long row)
    @cython.locals(divisor=cython.long, other=cython.long)
    cdef inline object _divide(self, long row)
    cdef inline object _apply(self, long row)
