# Written by scripts/declare.py from the annotations of coefficients.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.activity cimport Activity
from fzn_engine.presolve.workspace cimport Workspace

cdef long LINEAR
cdef long UNLIMITED

@cython.final
cdef class Coefficients:
    cdef public Workspace space
    cdef public Model model
    cdef public Activity activity
    cpdef object run(self)
    cdef inline object _cut(self, long row, long sign, long most)
