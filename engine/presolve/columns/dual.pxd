# Written by scripts/declare.py from the annotations of dual.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.columns.locks cimport Locks
from fzn_engine.presolve.workspace cimport Workspace

cdef long FAR
cdef long SET_OF_INTEGERS

@cython.final
cdef class DualFixing:
    cdef public Workspace space
    cdef public Model model
    cpdef object run(self)
