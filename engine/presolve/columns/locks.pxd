# Written by scripts/declare.py from the annotations of locks.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.activity cimport Activity
from fzn_engine.presolve.workspace cimport Workspace

cdef long AT_MOST_ONE
cdef long CLAUSE
cdef long LINEAR
cdef long NEVER
cdef long NONE
cdef long UNLIMITED

@cython.final
cdef class Locks:
    cdef public Workspace space
    cdef public Model model
    cdef readonly int[::1] count
    cdef public long objective_row
    cdef public long objective_sign
    @cython.locals(weight=cython.long)
    cdef inline object _find_objective_row(self, long x, long sign)
    cdef inline object _count_all(self)
    cdef inline object _lock_both(self, long x)
    @cython.locals(has_top=cython.bint, has_bottom=cython.bint)
    cdef inline bint _resists(self, long constraint, long sign) except -1
    cdef inline object _add(self, long constraint)
