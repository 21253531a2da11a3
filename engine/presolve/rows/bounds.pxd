# Written by scripts/declare.py from the annotations of bounds.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.activity cimport Activity
from fzn_engine.presolve.workspace cimport Workspace

cdef long LINEAR
cdef long UNLIMITED

@cython.final
cdef class Bounds:
    cdef public Workspace space
    cdef public Model model
    cdef public Activity activity
    cpdef object run(self)
    cdef inline object _propagate(self, long row, long sign, long most)
