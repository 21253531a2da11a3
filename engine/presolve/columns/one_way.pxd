# Written by scripts/declare.py from the annotations of one_way.py.
cimport cython

from fzn_engine.model.model cimport Model
from fzn_engine.presolve.columns.locks cimport Locks
from fzn_engine.presolve.workspace cimport Workspace

cdef long ALWAYS
cdef long LINEAR
cdef long NEVER

@cython.final
cdef class OneWay:
    cdef public Workspace space
    cdef public Model model
    @cython.locals(is_reified=cython.bint)
    cpdef object run(self)
    cdef inline object _weaken(self, Locks locks, long row, long when, long unless)
