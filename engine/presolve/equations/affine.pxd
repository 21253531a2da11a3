# Written by scripts/declare.py from the annotations of affine.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.tidying cimport Tidying
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long BOOLEAN
cdef long CONDITION
cdef long FIRST_GLOBAL
cdef long LINEAR
cdef long MANY
cdef long NEVER
cdef long NONE
cdef long PARITY
cdef long VARIABLE
cdef long LARGEST

@cython.final
cdef class Affine:
    cdef public Workspace space
    cdef public Model model
    cdef public Tidying tidying
    cdef readonly long[::1] link
    cdef readonly long[::1] base
    cdef readonly long[::1] scale
    cdef readonly long[::1] offset
    @cython.locals(found=cython.long)
    cpdef object run(self)
    cdef inline object _make_row(self, long constraint)
    cdef inline object _choose(self, long row)
    @cython.locals(is_copy=cython.bint, is_needed=cython.bint)
    cdef inline long _worth(self, long row, long term, long other) except? -99
    cdef inline object _replace(self, long row, long term, long other)
    cdef inline bint _rewrite(self, long constraint) except -1
    cdef inline long _base_in(self, long constraint, long y) except? -99
    cdef inline object _rewrite_term(self, long row, long term)
    cdef inline bint _is_copy(self, long y) except -1
    @cython.locals(is_opposite=cython.bint, sign=cython.long)
    cdef inline long _condition(self, long constraint, long condition) except? -99
    cdef inline long _argument(self, long constraint, long form, long word) except? -99
