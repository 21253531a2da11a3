# Written by scripts/declare.py from the annotations of uses.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

@cython.final
cdef class Uses:
    cdef readonly int[::1] start
    cdef readonly int[::1] constraints
    @cython.locals(model=Model)
    cdef inline object _fill(self, Workspace space)
    cpdef long count(self, long x) except? -99
