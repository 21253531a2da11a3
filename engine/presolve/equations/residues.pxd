# Written by scripts/declare.py from the annotations of residues.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.workspace cimport Workspace

cdef long INTEGER
cdef long LARGEST_STEP

@cython.final
cdef class Residues:
    cdef public Workspace space
    cdef public Model model
    cpdef object run(self)
    @cython.locals(units=cython.long)
    cdef inline bint _may_have_divisor(self, long row) except -1
    @cython.locals(terms=dict, step=object, inverse=object)
    cdef inline object _look_at(self, long row)
    @cython.locals(low=object, high=object)
    cdef inline object _space_out(self, long row, long x, object step, object remainder)
