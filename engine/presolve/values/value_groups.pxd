# Written by scripts/declare.py from the annotations of value_groups.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long CONDITION
cdef long FIRST_GLOBAL
cdef long LINEAR
cdef long MANY
cdef long NONE
cdef long SET
cdef long VARIABLE

@cython.final
cdef class Group:
    cdef public list members
    cdef public list constants

@cython.final
cdef class ValueGroups:
    cdef public Workspace space
    cdef public Model model
    cdef readonly long[::1] parent
    cdef readonly unsigned char[::1] is_spoilt
    cdef public list constants
    cdef public list compared
    @cython.locals(groups=dict)
    cpdef list find(self)
    cdef inline object _read(self, long constraint)
    @cython.locals(is_zero=cython.bint)
    cdef inline bint _is_comparison(self, long row) except -1
    @cython.locals(is_array=cython.bint, is_compared=cython.bint)
    cdef inline object _read_global(self, long constraint)
    cdef inline object _note(self, long x, bint is_compared)
    @cython.locals(root=cython.long, x=cython.long)
    cdef inline object _join(self)
    cdef inline long _root(self, long x) except? -99
