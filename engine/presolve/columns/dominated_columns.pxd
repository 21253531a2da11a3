# Written by scripts/declare.py from the annotations of dominated_columns.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.activity cimport Activity
from fzn_engine.presolve.columns.locks cimport Locks
from fzn_engine.presolve.uses cimport Uses
from fzn_engine.presolve.workspace cimport Workspace

cdef long AT_MOST_ONE
cdef long CLAUSE
cdef long FAR
cdef long LINEAR
cdef long NONE
cdef long UNLIMITED
cdef long LONGEST_ROW
cdef long MOST_USES

@cython.final
cdef class DominatedColumns:
    cdef public Workspace space
    cdef public Model model
    cdef public Uses uses
    cdef public Locks locks
    cdef public Activity activity
    cdef readonly long[::1] difference
    cpdef object run(self)
    @cython.locals(is_shut_out=cython.bint)
    cdef inline object _look_at(self, long row, long sign, long most)
    @cython.locals(is_near=cython.bint)
    cdef inline bint _is_simple(self, long x) except -1
    cdef inline bint _can_exchange(self, long x, long y) except -1
    @cython.locals(is_condition=cython.bint, previous=cython.long)
    cdef inline bint _add_column(self, long x, long sign) except -1
